namespace Osp.Testing;

/// <summary>Actions that keep the usual invariants (a thing has one place, a cart one load), some of them damaged so that they nearly do.</summary>
internal sealed class RandomActions(RandomFormulas formulas, bool isAdl, int damagePercent)
{
    public static readonly Named Home = new("home", "place");

    private static readonly Shape[] StripsShapes =
    [
        new("?c:cart ?a:place ?b:place", "(at ?c ?a);(road ?a ?b)", "(not (at ?c ?a));(at ?c ?b)"),
        new("?x:box ?c:cart ?a:place", "(at ?c ?a);(at ?x ?a);(empty ?c)", "(not (at ?x ?a));(not (empty ?c));(in ?x ?c)"),
        new("?x:box ?c:cart ?a:place", "(at ?c ?a);(in ?x ?c)", "(at ?x ?a);(empty ?c);(not (in ?x ?c))"),
        new("?x:thing ?y:thing ?a:place ?b:place", "(at ?x ?a);(at ?y ?b)", "(not (at ?x ?a));(not (at ?y ?b));(at ?x ?b);(at ?y ?a)"),
        new("?x:thing ?a:place", "(at ?x ?a)", "(lit ?a);(not (dark ?a))"),
        new("?a:place", "(lit ?a)", "(dark ?a);(not (lit ?a));(alarm)"),
        new("?x:thing ?a:place", "(at ?x ?a);(not (tagged ?x))", "(tagged ?x)"),
        new("?x:box ?a:place", "(at ?x ?a)", "(not (at ?x ?a));(tagged ?x)"),
        new("?x:thing ?a:place", "(not (at ?x ?a));(not (alarm))", "(alarm);(not (lit ?a))"),
        new("?x:thing ?a:place", "(lit ?a)", "(not (at ?x ?a))"),
        new("", "(dawn)", "(not (dawn));(noon)"),
        new("", "(noon)", "(not (noon));(dusk)"),
        new("", "(dawn)", "(not (dawn));(dusk);(alarm)"),
        new("", "", "(dawn);(not (noon));(not (dusk))"),
    ];

    private static readonly Shape[] AdlShapes =
    [
        new("?c:cart ?b:place", "(lit ?b)", "(forall (?p - place) (not (at ?c ?p)));(at ?c ?b)"),
        new("?a:place ?b:place", "(road ?a ?b)", "(forall (?t - thing) (when (at ?t ?a) (and (not (at ?t ?a)) (at ?t ?b))))"),
        new("?a:place", "", "(when (lit ?a) (and (dark ?a) (not (lit ?a))));(when (dark ?a) (and (lit ?a) (not (dark ?a))))"),
        new("", "", "(when (dawn) (and (noon) (not (dawn))));(when (noon) (and (dusk) (not (noon))));(when (dusk) (and (dawn) (not (dusk))))"),
        new("?c:cart ?a:place", "(at ?c ?a)", "(empty ?c);(forall (?x - box) (when (in ?x ?c) (and (not (in ?x ?c)) (at ?x ?a))))"),
        new("?x:box", "", "(forall (?p - place) (when (dark ?p) (not (at ?x ?p))))"),
        new("?c:cart ?a:place ?b:place", "(or (road ?a ?b) (and (lit ?a) (at ?c ?b)))", "(when (at ?c ?a) (at ?c ?b));(not (at ?c ?a))"),
    ];

    /// <summary>The first three are the ones that move carts and boxes.</summary>
    public string Action(int index)
    {
        Shape shape = index < 3 && formulas.Chance(85) ? StripsShapes[index]
            : formulas.Chance(15) ? Improvise()
            : formulas.Pick(isAdl && formulas.Chance(45) ? AdlShapes : StripsShapes);
        Named[] parameters = [.. Split(shape.Parameters, ' ').Select(text => text.Split(':')).Select(parts => new Named(parts[0], parts[1]))];
        Named[] scope = [Home, .. parameters];
        List<string> preconditions = Split(shape.Preconditions, ';');
        List<string> effects = Split(shape.Effects, ';');
        if (formulas.Chance(damagePercent))
            Damage(formulas.Pick(preconditions, effects, effects), effects, scope);
        if (formulas.Chance(30))
            preconditions.Add(formulas.Condition(scope, depth: 2));
        while (effects.Count == 0 || (isAdl && formulas.Chance(damagePercent)))
            effects.Add(Guarded(scope, formulas.Change));
        if (formulas.Chance(92))
            effects.Add(Cost(scope));
        if (isAdl && formulas.Chance(12))
            effects.Add(Guarded(scope, Cost));
        return $"(:action act{index} :parameters ({formulas.Declare(parameters)})\n    :precondition (and {string.Join(' ', preconditions)})\n    :effect (and {string.Join(' ', effects)}))";
    }

    private static List<string> Split(string text, char separator) => [.. text.Split(separator, StringSplitOptions.RemoveEmptyEntries)];

    private Shape Improvise()
    {
        Named[] parameters = [formulas.NewVariable(), formulas.NewVariable()];
        Named[] scope = [Home, .. parameters];
        return new Shape(string.Join(' ', parameters.Select(term => $"{term.Name}:{term.Type}")), formulas.Condition(scope, depth: 2), $"{formulas.Change(scope)};{formulas.Change(scope)}");
    }

    private void Damage(List<string> victim, List<string> effects, Named[] scope)
    {
        if (victim.Count > 0 && formulas.Chance(50))
            victim.Remove(formulas.Pick(victim));
        else if (isAdl && formulas.Pick(effects) is var effect && !effect.Contains("(when", StringComparison.Ordinal) && formulas.Chance(50))
            effects[effects.IndexOf(effect)] = $"(when {formulas.Condition(scope, depth: 0)} {effect})";
        else
            effects.Add(formulas.Change(scope));
    }

    private string Guarded(Named[] scope, Func<Named[], string> effect)
    {
        if (!isAdl)
            return effect(scope);
        if (formulas.Chance(60))
            return $"(when {formulas.Condition(scope, depth: 2)} {effect(scope)})";
        Named variable = formulas.NewVariable();
        return $"(forall ({formulas.Declare([variable])}) (when {formulas.Condition([.. scope, variable], depth: 1)} {effect([.. scope, variable])}))";
    }

    private string Cost(Named[] scope)
    {
        string amount = formulas.Chance(25) ? $"(toll {formulas.Pick([.. scope.Where(term => term.Fits("place"))]).Name})"
            : isAdl && formulas.Chance(30) ? formulas.Pick("0.7", "1.25", "1.1") : formulas.Pick("1", "1", "2", "3");
        return $"(increase (total-cost) {amount})";
    }

    private sealed record Shape(string Parameters, string Preconditions, string Effects);
}
