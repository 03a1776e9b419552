using Osp.Generator.Naming;
using Osp.Model.Packing;
using Osp.Pddl.Lifted;
using static Osp.Generator.Emit.ApiWriter;

namespace Osp.Generator.Emit;

/// <summary>Writes a domain's typed API: a struct for each type, a class for each action, its facts, its constants and its builder.</summary>
internal sealed class DomainEmitter(CodeWriter code, LiftedDomain domain, ApiOptions options)
{
    /// <summary>The arguments that <c>GeneratedDomain.AtomOf</c> takes one by one, without allocating.</summary>
    private const int FewArguments = 6;

    private readonly ApiWriter _api = new(code, domain, options);

    public void Emit()
    {
        foreach (ObjectType type in _api.Names.Types)
            ObjectTypeEmitter.Emit(code, _api, domain, type);
        TypedParameter[][] steps = [.. domain.Actions.Select(EmitStep)];
        if (!domain.Predicates.IsEmpty)
            EmitFacts();
        if (_api.Names.HasFluents)
            EmitFluents();
        if (!domain.Constants.IsEmpty)
        {
            using (_api.Type($"The constants of the domain {Code(domain.Name)}.", $"{_api.Accessibility} static partial class {DomainNames.Constants}"))
                _api.Objects(domain.Constants, NameScope.ForMembersOf(DomainNames.Constants, DomainNames.Data), [], $"{_api.Instance}.Constants");
        }

        EmitBuilder();
        EmitData(steps);
    }

    private TypedParameter[] EmitStep(LiftedAction action, int index)
    {
        string name = _api.Names.Actions[index];
        TypedParameter[] parameters = _api.Parameters(action.Parameters, NameScope.ForMembersOf(name, DomainNames.Data, "Action", "ActionName", "Arguments", "Deconstruct"));
        using (_api.Type($"A step {Code(_api.Signature(action.Name, action.Parameters))}.", $"{_api.Accessibility} sealed partial class {name} : {Library}PlanStep", action.Span))
        {
            _api.Member("The action's name in PDDL.", $"public const string ActionName = {SafeText.Literal(action.Name)};");
            _api.Member("Creates the step.", $"public {name}({_api.Declare(parameters)})");
            code.Line($"    : base({_api.Instance}, {index}, global::System.Collections.Immutable.ImmutableArray.Create<{Untyped}>({Arguments(parameters)})) {{ }}");
            foreach (TypedParameter parameter in parameters)
            {
                _api.Member(
                    Code($"?{parameter.Source.Name} - {_api.PddlType(parameter.Source.Types)}"),
                    $"public {_api.TypeName(parameter.Type)} {parameter.Property} => {Wrap(parameter.Type, $"Arguments[{parameter.Source.Slot}]")};");
            }

            if (parameters.Length > 0)
            {
                string Tuple(Func<TypedParameter, string> part) => parameters is [var only] ? part(only) : $"({string.Join(", ", parameters.Select(part))})";
                _api.Member(
                    "The arguments, for a pattern.",
                    $"public void Deconstruct({_api.Declare(parameters, "out ")}) => {Tuple(parameter => parameter.Variable)} = {Tuple(parameter => "this." + parameter.Property)};");
            }
        }

        return parameters;
    }

    private void EmitFacts()
    {
        ImmutableArray<string> names = NameScope.ForMembersOf(DomainNames.Facts, DomainNames.Data).Assign(domain.Predicates.Select(predicate => predicate.Name), "Fact");
        using (_api.Type($"The predicates of the domain {Code(domain.Name)}. States, utilities and builders take the atoms that they make.", $"{_api.Accessibility} static partial class {DomainNames.Facts}"))
        {
            for (int index = 0; index < names.Length; index++)
            {
                LiftedPredicate predicate = domain.Predicates[index];
                TypedParameter[] parameters = _api.Parameters(predicate.Parameters, new NameScope([]));
                _api.Member(
                    Code(_api.Signature(predicate.Name, predicate.Parameters)) + (predicate.Stratum >= 0 ? ", which is derived" : ""),
                    $"public static {Library}Atom {names[index]}({_api.Declare(parameters)}) => {_api.Instance}.{Call("Atom", index, parameters)};");
            }
        }
    }

    private void EmitFluents()
    {
        ImmutableArray<string> names = NameScope.ForMembersOf(DomainNames.Fluents, DomainNames.Data).Assign(domain.Functions.Select(function => function.Name), "Fluent");
        using (_api.Type($"The numeric functions of the domain {Code(domain.Name)}. States and builders take the terms that they make.", $"{_api.Accessibility} static partial class {DomainNames.Fluents}"))
        {
            for (int index = 0; index < names.Length; index++)
            {
                LiftedFunction function = domain.Functions[index];
                TypedParameter[] parameters = _api.Parameters(function.Parameters, new NameScope([]));
                _api.Member(
                    Code(_api.Signature(function.Name, function.Parameters)),
                    $"public static {Library}FluentTerm {names[index]}({_api.Declare(parameters)}) => {_api.Instance}.{Call("Fluent", index, parameters)};");
            }
        }
    }

    private static string Call(string method, int index, TypedParameter[] parameters) =>
        parameters.Length <= FewArguments ? $"{method}Of({index}{(parameters.Length > 0 ? ", " : "")}{Arguments(parameters)})" : $"{method}({index}, {ArrayOf(parameters)})";

    private void EmitBuilder()
    {
        var scope = new NameScope(["Add", "AddObject", "SetUtility", "SetValue"]);
        ImmutableArray<string> adders = scope.Assign(domain.Types.Skip(1).Select(type => "add-" + type.Name), "Type");
        ImmutableArray<string> setters = scope.Assign(domain.Functions.Select(function => "set-" + function.Name), "Function");
        using (_api.Type($"Makes a problem of the domain {Code(domain.Name)} at run time.", $"{_api.Accessibility} sealed partial class {DomainNames.Builder} : {Library}ProblemBuilderBase"))
        {
            _api.Member("Starts an empty problem.", $"public {DomainNames.Builder}() : base({_api.Instance}) {{ }}");
            for (int index = 0; index < adders.Length; index++)
            {
                _api.Member(
                    $"Adds an object of type {Code(domain.Types[index + 1].Name)}.",
                    $"public {_api.Names.Types[index].Name} {adders[index]}(string name) => new(AddObject(name, {index + 1}));");
            }

            for (int index = 0; index < setters.Length; index++)
            {
                LiftedFunction function = domain.Functions[index];
                TypedParameter[] parameters = _api.Parameters(function.Parameters, new NameScope(["Value"]));
                _api.Member(
                    $"Gives {Code(_api.Signature(function.Name, function.Parameters))} a value. An action that reads one without a value does not apply.",
                    $"public void {setters[index]}({_api.Declare(parameters)}{(parameters.Length > 0 ? ", " : "")}decimal value) => SetValue({index}, {ArrayOf(parameters)}, value);");
            }
        }
    }

    private void EmitData(TypedParameter[][] steps)
    {
        using (_api.Type("The domain as data.", $"internal static class {DomainNames.Data}"))
        {
            _api.Separate();
            using (code.Block($"public static readonly {Library}CompilerServices.GeneratedDomain Instance = new(Data, static (action, objects) => action switch", "{", "});"))
            {
                for (int index = 0; index < steps.Length; index++)
                    code.Line($"{index} => new {_api.Names.Actions[index]}({string.Join(", ", steps[index].Select(parameter => Wrap(parameter.Type, $"objects[{parameter.Source.Slot}]")))}),");
                code.Line("_ => throw new global::System.ArgumentOutOfRangeException(\"action\"),");
            }

            var data = new DataWriter();
            new LiftedWriter(data).Write(domain);
            code.Line();
            DataEmitter.Emit(code, "Data", "The types, constants, predicates, functions, actions and rules, as they were written.", data);
        }
    }
}
