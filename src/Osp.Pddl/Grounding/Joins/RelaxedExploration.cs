using Osp.Pddl.Collections;
using Osp.Pddl.Grounding.Schemas;
using Osp.Pddl.Lifted;

namespace Osp.Pddl.Grounding.Joins;

/// <summary>
/// Fills the database with the atoms and the bindings of schemas that are reachable when deletes are ignored.
/// It is semi-naive: a rule remembers how much of each relation it has seen, and joins only combinations with a new tuple.
/// </summary>
internal sealed class RelaxedExploration(Database database, Evaluator evaluator)
{
    private readonly Meter _meter = database.Meter;
    private readonly Queue<Progress> _agenda = new();
    private readonly Listeners?[] _listeners = new Listeners?[database.Relations.Length];
    private int _bindingCount;

    public void Run()
    {
        for (int predicate = 0; predicate < database.Program.IsVarying.Length; predicate++)
        {
            if (database.Program.IsVarying[predicate])
                ReachAll(predicate);
        }

        foreach (RelaxedRule rule in database.Program.Rules)
            Schedule(new Progress(rule));
        while (_agenda.Count > 0)
        {
            Progress progress = _agenda.Dequeue();
            progress.IsScheduled = false;
            _meter.Subject = progress.Rule.Owner.Subject;
            _meter.Step(progress.Seen.Length + 1);
            if (progress.Join is not null || TryActivate(progress))
                Advance(progress, progress.Join!);
        }
    }

    private void ReachAll(int predicate)
    {
        LiftedPredicate declared = database.Problem.Domain.Predicates[predicate];
        _meter.Subject = new Subject("varying predicate", declared.Name, declared.Span);
        int[][] columns = [.. declared.Parameters.Select(parameter => database.ExtensionOf(database.TypeSets.Intern(parameter.Types.AsSpan())).Objects)];
        int[] tuple = new int[columns.Length];
        for (Odometer digits = new([.. columns.Select(objects => objects.Length)]); digits.MoveNext();)
        {
            _meter.Step();
            for (int column = 0; column < tuple.Length; column++)
                tuple[column] = columns[column][digits[column]];
            Reach(predicate, tuple);
        }
    }

    /// <summary>A rule sleeps on one missing ground atom at a time, so a domain that comes ground takes linear time.</summary>
    private bool TryActivate(Progress progress)
    {
        Query body = progress.Rule.Body;
        for (; progress.GroundAtomsSeen < body.GroundAtoms.Length; progress.GroundAtomsSeen++)
        {
            Pattern atom = body.GroundAtoms[progress.GroundAtomsSeen];
            if (database.Find(atom) >= 0)
                continue;
            Listeners listeners = _listeners[atom.Relation] ??= new Listeners();
            int awaited = listeners.Awaited.Intern(database.Bind(atom.Terms));
            if (awaited == listeners.Sleepers.Count)
                listeners.Sleepers.Add([]);
            listeners.Sleepers[awaited].Add(progress);
            return false;
        }

        progress.Join = new Join(body, database, evaluator);
        return true;
    }

    private void Advance(Progress progress, Join join)
    {
        Pattern[] atoms = progress.Rule.Body.Atoms;
        int[] seen = progress.Seen;
        for (int atom = 0; atom < atoms.Length; atom++)
        {
            join.From[atom] = 0;
            join.To[atom] = database.Relations[atoms[atom].Relation].Tuples.Count;
            if (!atoms[atom].IsStatic && !progress.IsListening[atom])
            {
                progress.IsListening[atom] = true;
                (_listeners[atoms[atom].Relation] ??= new Listeners()).Readers.Add((progress, atom));
            }
        }

        if (atoms.Length == 0)
            Fire(progress.Rule, join);
        bool hasOld = true;
        for (int atom = 0; atom < atoms.Length; atom++)
        {
            int end = join.To[atom];
            if (hasOld && end > seen[atom])
            {
                join.From[atom] = seen[atom];
                Fire(progress.Rule, join);
                join.From[atom] = 0;
            }

            hasOld &= seen[atom] > 0;
            join.To[atom] = seen[atom];
            seen[atom] = end;
        }
    }

    private void Fire(RelaxedRule rule, Join join)
    {
        Pattern binding = rule.Owner.Binding;
        for (join.Start(); join.MoveNext();)
        {
            if (rule.BindsOwner && !Reach(binding.Relation, database.Bind(binding.Terms)))
                continue;
            _meter.Step(rule.Heads.Length);
            foreach (Pattern head in rule.Heads)
                Reach(head.Relation, database.Bind(head.Terms));
        }
    }

    private bool Reach(int relation, ReadOnlySpan<int> tuple)
    {
        if (!database.Relations[relation].Tuples.Add(tuple))
            return false;
        _meter.Store(tuple.Length / 3);
        if (relation < database.InitialCounts.Length)
            _meter.AddFact();
        else if (++_bindingCount > _meter.MaxOperators)
            RefuseLargestSchema();
        if (_listeners[relation] is { } listeners)
            Notify(listeners, tuple);
        return true;
    }

    private void Notify(Listeners listeners, ReadOnlySpan<int> tuple)
    {
        foreach ((Progress reader, int atom) in listeners.Readers)
        {
            reader.IsListening[atom] = false;
            Schedule(reader);
        }

        listeners.Readers.Clear();
        if (listeners.Awaited.Find(tuple) is var awaited and >= 0)
            listeners.Sleepers[awaited].ForEach(Schedule);
    }

    private void RefuseLargestSchema()
    {
        _meter.Subject = database.Program.Schemas.OrderByDescending(schema => database.Relations[schema.Binding.Relation].Tuples.Count).First().Subject;
        _meter.CheckOperators(_bindingCount);
    }

    private void Schedule(Progress progress)
    {
        if (!progress.IsScheduled)
            _agenda.Enqueue(progress);
        progress.IsScheduled = true;
    }

    private sealed class Progress(RelaxedRule rule)
    {
        public RelaxedRule Rule { get; } = rule;

        /// <summary>For each atom of the body, how many tuples have been joined.</summary>
        public int[] Seen { get; } = new int[rule.Body.Atoms.Length];

        public bool[] IsListening { get; } = new bool[rule.Body.Atoms.Length];

        public int GroundAtomsSeen { get; set; }

        public Join? Join { get; set; }

        public bool IsScheduled { get; set; }
    }

    /// <summary>The rules to wake at a relation's next new tuple, and those that sleep until a particular one.</summary>
    private sealed class Listeners
    {
        public List<(Progress Reader, int Atom)> Readers { get; } = [];

        public TupleSet Awaited { get; } = new();

        public List<List<Progress>> Sleepers { get; } = [];
    }
}
