using System.Runtime.InteropServices;
using GameLoop.Forage;
using OspCompiled;

namespace GameLoop;

/// <summary>Plans for the forager a slice at a time, and keeps following its last plan for as long as that works.</summary>
internal sealed class Brain : IDisposable
{
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(1);

    private readonly Replanner _planner = Garden.CreatePlanner(new() { Cheapest = true });
    private readonly List<PlanStep> _plan = new(64);

    public bool IsThinking { get; private set; }

    public int Replans { get; private set; }

    public ReadOnlySpan<PlanStep> Plan => CollectionsMarshal.AsSpan(_plan);

    /// <summary>What the rest of the plan would gain in the world as it was last seen.</summary>
    public PlanCheck Outlook => _planner.Check(Plan);

    /// <summary>Tells the planner how the world is now, and starts a new search.</summary>
    public void Observe(World world)
    {
        foreach (Cell cell in World.Cells)
        {
            int worth = world.Coins.GetValueOrDefault(cell);
            _planner.Start[Facts.At(cell)] = cell == world.Forager;
            _planner.Start[Facts.Open(cell)] = !world.Closed.Contains(cell);
            _planner.Start[Facts.Coin(cell)] = worth > 0;
            _planner.Start[Facts.Taken(cell)] = false;
            _planner.SetUtility(Facts.Taken(cell), worth);
        }

        if (!Outlook.IsValid)
            _plan.Clear();
        _planner.Begin();
        IsThinking = true;
        Replans++;
    }

    /// <summary>Searches for this frame's millisecond, and adopts the new plan once it is proven.</summary>
    public void Think()
    {
        if (!IsThinking || !_planner.Advance(Slice))
            return;
        IsThinking = false;
        _plan.Clear();
        _plan.AddRange(_planner.Plan);
    }

    /// <summary>Takes the plan's next step in the world.</summary>
    public void Act(World world)
    {
        if (_plan.Count == 0)
            return;
        PlanStep step = _plan[0];
        _plan.RemoveAt(0);
        _planner.Start.Apply(step);
        switch (step)
        {
            case Walk(_, var to):
                world.Forager = to;
                break;
            case Take(var here):
                world.Score += world.Coins[here];
                world.Coins.Remove(here);
                break;
        }

        // A search under way began where the forager no longer is.
        if (IsThinking || _plan.Count == 0)
            Observe(world);
    }

    public void Dispose() => _planner.Dispose();
}
