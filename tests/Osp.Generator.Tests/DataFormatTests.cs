using System.Collections;
using System.Reflection;
using System.Text;
using Osp.Model;
using Osp.Model.Numeric;
using Osp.Model.Packing;
using Osp.Runtime;
using Osp.Testing;

namespace Osp.Generator.Tests;

/// <summary>Osp.Compatibility.Tests reads whole programs in the first format.</summary>
public class DataFormatTests
{
    [Test]
    public void A_task_comes_back_with_every_property([Range(0, 9)] int seed)
    {
        OspTask task = seed < 6 ? new RandomRules(seed).Create() : RandomTasks.Mixed(seed);
        var data = new DataWriter();
        TaskCodec.Write(data, task);

        Assert.That(Dump(CompiledModel.Decode(Encoding.ASCII.GetBytes(data.ToString()))), Is.EqualTo(Dump(task)));
    }

    [Test]
    public void Data_without_a_version_is_of_the_first_format_and_loses_nothing()
    {
        var reader = new DataReader("  62"u8.ToArray());

        Assert.That((reader.Version, reader.ReadInt(), reader.ReadInt()), Is.EqualTo((DataFormat.First, 3, 1)));
        Assert.That(new DataReader(Encoding.ASCII.GetBytes(new DataWriter().ToString())).Version, Is.EqualTo(DataFormat.Current));
    }

    [Test]
    public void Data_of_a_newer_generator_is_refused_with_the_remedy()
    {
        var data = new DataWriter();
        int header = data.ToString().Length;
        data.Write(-(DataFormat.Current + 1));

        Assert.That(
            () => CompiledModel.Decode(Encoding.ASCII.GetBytes(data.ToString()[header..])),
            Throws.TypeOf<NotSupportedException>().With.Message.Contains($"format {DataFormat.Current + 1}").And.Message.Contains("Update"));
    }

    /// <summary>By reflection, so that a property which the codec does not know shows as soon as a sample sets it.</summary>
    private static string Dump(object? value) => value switch
    {
        null or string or Rational or Enum or long or int or bool or decimal => $"{value}",
        IEnumerable items => $"[{string.Join(", ", items.Cast<object?>().Select(Dump))}]",
        _ => $"{value.GetType().Name}({string.Join(", ", PropertiesOf(value).Select(property => $"{property.Name} {Dump(property.GetValue(value))}"))})",
    };

    private static IEnumerable<PropertyInfo> PropertiesOf(object value) =>
        value.GetType().GetProperties(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic).Where(property => property.PropertyType != typeof(Type));
}
