using Osp.Generator.Naming;
using Osp.Pddl.Lifted;
using static Osp.Generator.Emit.ApiWriter;

namespace Osp.Generator.Emit;

/// <summary>
/// Writes the struct for a PDDL type. Subtyping is by conversions rather than inheritance, which also serves
/// <c>either</c> and types with two supertypes.
/// </summary>
internal static class ObjectTypeEmitter
{
    public static void Emit(CodeWriter code, ApiWriter api, LiftedDomain domain, ObjectType type)
    {
        string name = type.Name;
        string[] members = [.. type.Members.Select(member => domain.Types[member].Name)];
        string test = string.Join(type.HasAll ? " && " : " || ", members.Select(member => $"value.Is({SafeText.Literal(member)})"));
        string described = string.Join(type.HasAll ? " and " : " or ", members);
        using (api.Type($"An object of type {string.Join(type.HasAll ? " and " : " or ", members.Select(Code))}.", $"{api.Accessibility} readonly partial record struct {name}"))
        {
            api.Separate();
            code.Line($"private readonly {Untyped}? _value;");
            code.Line();
            code.Line($"internal {name}({Untyped}? value) => _value = value;");
            EmitJsonConstructor(code, api, type);
            api.Member("The name in PDDL.", "public string Name => _value?.Name ?? \"\";");
            api.Member("Forgets the type.", $"public static implicit operator {Untyped}({name} value) => value._value!;");
            api.Member("Checks the type, and throws <see cref=\"global::System.InvalidCastException\"/> if it is another.", $"public static explicit operator {name}({Untyped} value) =>");
            code.Line($"    TryCast(value, out {name} result) ? result : throw new global::System.InvalidCastException(\"'\" + value + {SafeText.Literal($"' is not of type {described}.")});");
            foreach (ObjectType wider in api.Names.Types.Where(other => api.Names.Fits(type, other)))
            {
                api.Member("Widens the type.", $"public static implicit operator {api.TypeName(wider)}({name} value) => new(value._value);");
                if (!api.Names.Fits(wider, type))
                    api.Member("Narrows the type, or throws.", $"public static explicit operator {name}({api.TypeName(wider)} value) => ({name})({Untyped})value;");
            }

            api.Member("Whether an object is of this type.", $"public static bool TryCast({Untyped}? value, out {name} result) =>");
            code.Line($"    (result = new(value is not null && ({test}) ? value : null))._value is not null;");
            api.Member("The name in PDDL.", "public override string ToString() => Name;");
        }
    }

    /// <summary>Without it, System.Text.Json would read any object as the default value.</summary>
    private static void EmitJsonConstructor(CodeWriter code, ApiWriter api, ObjectType type)
    {
        // Of an either, all that is known is that it is an object.
        int[] types = type.HasAll || type.Members.Length == 1 ? [.. type.Members] : [];
        api.Separate();
        code.Summary("For System.Text.Json. A problem finds the object by its name.");
        code.Line("[global::System.ComponentModel.EditorBrowsable(global::System.ComponentModel.EditorBrowsableState.Never)]");
        code.Line("#if NET");
        code.Line("[global::System.Text.Json.Serialization.JsonConstructor]");
        code.Line("#endif");
        code.Line($"public {type.Name}(string name) => _value = {api.Instance}.ObjectNamed(name{string.Concat(types.Select(member => $", {member}"))});");
    }
}
