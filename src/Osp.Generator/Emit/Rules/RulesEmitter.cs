using Osp.Model;
using Osp.Model.Packing;
using static System.FormattableString;

namespace Osp.Generator.Emit.Rules;

/// <summary>Writes a <see cref="RulePlan"/> as the members of <c>Osp.Runtime.ICompiledRules</c>.</summary>
internal sealed class RulesEmitter(CodeWriter code, OspTask task, StateLayout layout, RulePlan plan)
{
    private const int MethodSize = TaskEmitter.MethodSize;

    private const string Seen = "State s = t; // What the axioms read. It catches up where one needs what another derived.";

    // The parts of what is too large for one method, written after the method that calls them.
    private readonly Queue<Action> _pending = [];

    public void Emit()
    {
        TaskEmitter.Member(code, "public void Complete(int action, ref ulong state, ref ulong successor) => Effects(action, in As<ulong, State>(ref state), ref As<ulong, State>(ref successor));");
        TaskEmitter.Member(code, $"public long VariablePenalty(int action, ref ulong state) => {(plan.Penalties.Count == 0 ? "0" : "Penalty(action, in As<ulong, State>(ref state))")};");
        code.Line("// Conditions and values are read in s, the state before the step. The successor is changed in a copy, t, which can stay in registers.");
        Dispatch("void", "Effects", ", ref State next", ", ref next", plan.Effects);
        for (int index = 0; index < plan.Effects.Count; index++)
            EmitEffects(Invariant($"Effects{index}"), plan.Effects[index]);
        for (int index = 0; index < plan.Derivations.Count; index++)
            EmitDerivation(Invariant($"Derive{index}"), plan.Derivations[index]);
        if (plan.Penalties.Count > 0)
            EmitPenalties();
        code.Summary("All bits or none, without a jump.");
        code.Line(TaskEmitter.Inline);
        code.Line("private static ulong Where(bool holds) => unchecked(0 - (holds ? 1UL : 0UL));");
        code.Line();
        if (plan.UsesFractions)
        {
            code.Line($"private static {StateEmitter.Fraction} Ratio(long numerator, long denominator) => new(numerator, denominator);");
            code.Line();
        }
    }

    private static T[][] Parts<T>(IEnumerable<T> items) =>
        [.. items.Select((item, index) => (item, index)).GroupBy(entry => entry.index / MethodSize, entry => entry.item).Select(part => part.ToArray())];

    /// <summary>A switch from operators to their routines, in two levels where there are many.</summary>
    private void Dispatch(string type, string name, string parameters, string arguments, List<Routine> routines)
    {
        void Switch(string method, string value, IEnumerable<(IEnumerable<string> Labels, string Call)> sections) =>
            Method($"{type} {method}(int action, in State s{parameters})", () =>
            {
                using (routines.Count == 0 ? (CodeWriter.Scope?)null : code.Block($"switch ({value})"))
                {
                    foreach (var (labels, call) in sections)
                    {
                        Lines(labels);
                        code.Line(type == "void" ? $"    {call}; break;" : $"    return {call};");
                    }
                }

                if (type != "void")
                    code.Line("return 0;");
            });

        void Cases(string method, IEnumerable<(int Action, int Routine)> cases) => Switch(method, "action", cases.GroupBy(entry => entry.Routine, entry => entry.Action)
            .Select(group => (group.Select(action => Invariant($"case {action}: // {OperatorEmitter.NameOf(task, action)}")), Invariant($"{name}{group.Key}(in s{arguments})"))));

        (int Action, int Routine)[] all = [.. routines.SelectMany((routine, index) => routine.Operators.Select(action => (action, index)))];
        if (all.Length <= MethodSize)
        {
            Cases(name, all);
            return;
        }

        var blocks = all.GroupBy(entry => entry.Action / MethodSize).OrderBy(block => block.Key).ToList();
        Switch(name, Invariant($"action / {MethodSize}"), blocks.Select(block =>
            ((IEnumerable<string>)[Invariant($"case {block.Key}:")], Invariant($"{name}From{block.Key * MethodSize}(action, in s{arguments})"))));
        foreach (var block in blocks)
            Cases(Invariant($"{name}From{block.Key * MethodSize}"), block);
    }

    private void EmitEffects(string name, Routine routine) => Method($"void {name}(in State s, ref State next)", () =>
    {
        string[][] parts = Parts(routine.Statements);
        if (parts is [var only])
            OnCopy(only);
        for (int index = 0; index < parts.Length && parts.Length > 1; index++)
        {
            (string part, string[] statements) = (Invariant($"{name}Part{index}"), parts[index]);
            code.Line($"{part}(in s, ref next);");
            _pending.Enqueue(() => Method($"void {part}(in State s, ref State next)", () => OnCopy(statements)));
        }

        if (routine.Derivation >= 0)
            code.Line(Invariant($"Derive{routine.Derivation}(ref next);"));
    });

    private void EmitDerivation(string name, Derivation derivation) => Method($"void {name}(ref State next)", () =>
    {
        if (derivation.Runs is [({ Length: <= MethodSize } statements, false)])
        {
            OnCopy([.. derivation.Clearing, Seen, .. statements]);
            return;
        }

        OnCopy(derivation.Clearing);
        int count = 0;
        foreach (var (axioms, repeats) in derivation.Runs)
        {
            string[] calls = [.. Parts(axioms).Select(part => DeferAxioms(Invariant($"{name}Part{count++}"), part, repeats))];
            Lines(repeats ? [$"while ({string.Join(" | ", calls)}) {{ }} // To a fixed point."] : calls.Select(call => call + ";"));
        }
    });

    private string DeferAxioms(string name, string[] statements, bool reportsChange)
    {
        _pending.Enqueue(() => Method($"{(reportsChange ? "bool" : "void")} {name}(ref State next)", () =>
        {
            if (!reportsChange)
            {
                OnCopy([Seen, .. statements]);
                return;
            }

            string changes = string.Join(" | ", Enumerable.Range(0, layout.Words).Where(HasDerived).Select(word => $"({Bits.Word("t.", word)} ^ {Bits.Word("next.", word)})"));
            OnCopy([Seen, .. statements, $"bool changed = ({changes}) != 0;"]);
            code.Line("return changed;");
        }));
        return $"{name}(ref next)";
    }

    private bool HasDerived(int word) => task.Structure.Axioms.Any(axiom => layout.Fields[axiom.Head].Word == word);

    private void EmitPenalties()
    {
        Dispatch("long", "Penalty", "", "", plan.Penalties);
        for (int index = 0; index < plan.Penalties.Count; index++)
            Method(Invariant($"long Penalty{index}(in State s)"), () => Lines(["long penalty = 0;", .. plan.Penalties[index].Statements, "return penalty;"]));
        code.Line($"private static long AddPenalty(long total, long part) => {StateEmitter.Fraction}.AddPenalty(total, part);");
        code.Line();
    }

    private void OnCopy(IEnumerable<string> statements) => Lines(["State t = next;", .. statements, "next = t;"]);

    private void Lines(IEnumerable<string> statements)
    {
        foreach (string line in statements.SelectMany(statement => statement.Split('\n')))
            code.Line(line);
    }

    private void Method(string signature, Action body)
    {
        using (TaskEmitter.HotMethod(code, signature))
            body();
        code.Line();
        while (_pending.Count > 0)
            _pending.Dequeue()();
    }
}
