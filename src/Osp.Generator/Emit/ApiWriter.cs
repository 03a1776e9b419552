using System.Reflection;
using Osp.Generator.Naming;
using Osp.Pddl.Lifted;
using Osp.Pddl.Text;

namespace Osp.Generator.Emit;

/// <summary>A PDDL parameter in C#.</summary>
internal sealed record TypedParameter(Parameter Source, ObjectType? Type, string Property)
{
    public string Variable => Identifier.Camel(Property);
}

/// <summary>What the emitters of the typed API share: types, parameter lists and documentation.</summary>
/// <param name="code">The file.</param>
/// <param name="domain">The domain.</param>
/// <param name="options">What the project says of the API.</param>
/// <param name="qualifier">What goes before the name of one of the domain's types, in this file.</param>
internal sealed class ApiWriter(CodeWriter code, LiftedDomain domain, ApiOptions options, string qualifier = "")
{
    public const string Library = "global::OspCompiled.";
    public const string Untyped = Library + "PddlObject";

    /// <summary>The package's version, without the commit.</summary>
    public static readonly string Version = typeof(ApiWriter).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    private readonly PddlPrinter _printer = new(domain, domain.Constants);
    private bool _isFirst = true;

    public DomainNames Names { get; } = new(domain, options.ReservedNames);

    public string Accessibility => options.Accessibility;

    /// <summary>The domain's <c>GeneratedDomain</c>.</summary>
    public string Instance => $"{qualifier}{DomainNames.Data}.Instance";

    public static string Code(string pddl) => $"<c>{SafeText.Xml(pddl)}</c>";

    public static string Arguments(IEnumerable<TypedParameter> parameters) => string.Join(", ", parameters.Select(parameter => parameter.Variable));

    /// <summary>The arguments as an array. Generated code keeps to C# 11, which has no collection expressions.</summary>
    public static string ArrayOf(TypedParameter[] parameters) => $"new {Untyped}[] {{ {(parameters.Length == 0 ? "" : Arguments(parameters) + " ")}}}";

    /// <summary>An expression of a type from an untyped one, where the target of the expression has that type.</summary>
    public static string Wrap(ObjectType? type, string untyped) => type is null ? untyped : $"new({untyped})";

    public string TypeName(ObjectType? type) => type is null ? Untyped : qualifier.Length > 0 && Names.Types.Contains(type) ? qualifier + type.Name : type.Name;

    public string PddlType(ImmutableArray<int> types) => _printer.Type(types);

    public string Signature(string symbol, ImmutableArray<Parameter> parameters) => $"({$"{symbol} {_printer.Variables(parameters)}".TrimEnd()})";

    public TypedParameter[] Parameters(ImmutableArray<Parameter> parameters, NameScope scope)
    {
        // A predicate may repeat a parameter's name, since nothing refers to it.
        ImmutableArray<string> names = scope.Assign(
            parameters.Select((parameter, index) => parameters.Count(other => other.Name == parameter.Name) > 1 ? $"{parameter.Name}-{index + 1}" : parameter.Name), "Argument");
        return [.. parameters.Select((parameter, index) => new TypedParameter(parameter, Names.TypeOf(parameter), names[index]))];
    }

    public string Declare(IEnumerable<TypedParameter> parameters, string modifier = "") =>
        string.Join(", ", parameters.Select(parameter => $"{modifier}{TypeName(parameter.Type)} {parameter.Variable}"));

    /// <summary>Writes a documented member, a blank line after the one before it.</summary>
    public void Member(string summary, string declaration)
    {
        Separate();
        code.Summary(summary);
        code.Line(declaration);
    }

    /// <summary>Opens a documented type, whose remarks show the PDDL that it stands for.</summary>
    public CodeWriter.Scope Type(string summary, string declaration, SourceSpan pddl = default)
    {
        Separate();
        code.Summary(summary);
        if (pddl.File is { } file)
        {
            string indent = new(' ', pddl.Position.Column - 1);
            code.Line("/// <remarks><code>");
            foreach (string line in file.Text.Substring(pddl.Start, pddl.Length).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries))
                code.Line($"/// {SafeText.Xml((line.StartsWith(indent, StringComparison.Ordinal) ? line.Substring(indent.Length) : line).Replace("\t", "    "))}".TrimEnd());
            code.Line("/// </code></remarks>");
        }

        code.Line($"[global::System.CodeDom.Compiler.GeneratedCode(\"OspCompiled\", {SafeText.Literal(Version)})]");
        _isFirst = true;
        return code.Block(declaration);
    }

    /// <summary>Writes a blank line, unless this is the first thing in its file or type.</summary>
    public void Separate()
    {
        if (!_isFirst)
            code.Line();
        _isFirst = false;
    }

    /// <summary>Writes a typed property for each object.</summary>
    public void Objects(ImmutableArray<LiftedObject> objects, NameScope scope, ImmutableArray<ObjectType> localTypes, string array)
    {
        ImmutableArray<string> names = scope.Assign(objects.Select(item => item.Name), "Object");
        for (int index = 0; index < objects.Length; index++)
        {
            ObjectType? type = Names.TypeOf(objects[index], localTypes);
            Member(Code($"{objects[index].Name} - {PddlType(objects[index].Types)}"), $"public static {TypeName(type)} {names[index]} => {Wrap(type, $"{array}[{index}]")};");
        }
    }
}
