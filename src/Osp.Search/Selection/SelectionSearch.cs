using System.Numerics;
using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Memory;
using Osp.Search.Tasks;

namespace Osp.Search.Selection;

/// <summary>Depth-first branch and bound on taking or leaving each gate, under the <see cref="LagrangianBound"/>.</summary>
internal sealed class SelectionSearch : IDisposable
{
    /// <summary>The iterations between two looks at the bound, which are also the restarts of the method.</summary>
    private const int RunLength = 16, RootRunLength = 64;

    private const int MostRuns = 8, RootRuns = 40;

    /// <summary>A node is worked on for as long as this many runs like the last would prune it.</summary>
    private const double Patience = 8;

    /// <summary>A good plan at the root lets reduced costs decide most gates. Later, swaps take a small part of the time.</summary>
    private const int RootSwaps = 200, NodesPerSwap = 4;

    /// <summary>So many levels keep their prices for their second branch. Those of another level are a worse start, but no less true.</summary>
    private const int SavedLevels = 64;

    /// <summary>The numbers that a step reads, about a tenth of a millisecond.</summary>
    private const int StepLength = 50_000;

    private readonly SelectionModel _model;
    private readonly Incumbent _incumbent;
    private readonly PartialSelection _selection;
    private readonly LagrangianBound _bound;
    private readonly SelectionRounding _rounding;

    /// <summary>The branches that are still to be taken, each with a bound on its utility.</summary>
    private readonly List<(int Count, int Gate, bool Holds, long Bound)> _waiting = [];

    /// <summary>All utilities differ by multiples of this.</summary>
    private readonly long _unit;
    private NativeArray<double> _saved;
    private long _pauseAt;

    /// <summary>At least the utility of every better plan below the present node.</summary>
    private long _ceiling = PathValue.Unlimited;

    public SelectionSearch(SearchScope scope, SelectionModel model)
    {
        (_model, _incumbent, _selection) = (model, scope.Incumbent, new PartialSelection(model));
        _bound = new LagrangianBound(model, _selection);
        _rounding = new SelectionRounding(model, _selection, _bound, _incumbent);
        _unit = Math.Max(1, (long)model.Gains.Skip(1).Aggregate(BigInteger.Zero, (unit, gain) => BigInteger.GreatestCommonDivisor(unit, gain)));
        _saved = new NativeArray<double>(scope.Memory);
    }

    public long Nodes { get; private set; }

    public int Improvements => _rounding.Improvements;

    public long Touched => _selection.Touched + _bound.Touched + _rounding.Touched;

    private bool SavesCost => _incumbent.Objective == Objective.LeastCost;

    private bool IsHopeless => _ceiling <= _incumbent.Threshold;

    public IEnumerable<Pause> Run()
    {
        for (bool isAlive = _selection.TryEnforce(_model.Rows.Length); ; Nodes++)
        {
            // Reduced costs may decide so much that the node is worth bounding again.
            for (int open = int.MaxValue; isAlive && (isAlive = TryTighten()) && Open() is var left && left < 0.8 * open; open = left)
            {
                double bound = double.PositiveInfinity;
                _bound.Load();
                for (int run = 0; run < (Nodes == 0 ? RootRuns : MostRuns) && !IsHopeless; run++)
                {
                    for (int iteration = Nodes == 0 ? RootRunLength : RunLength; iteration > 0; iteration--)
                    {
                        _bound.Iterate();
                        if (IsPauseDue())
                            yield return Pause.Here;
                    }

                    if (!TryLower(ref bound, run))
                        break;
                }

                int swaps = Nodes == 0 ? Math.Min(left, RootSwaps) : Nodes % NodesPerSwap == 0 ? 1 : 0;
                for (int trial = 0; trial <= swaps && !IsHopeless; trial++)
                {
                    _rounding.Round(swaps: trial > 0);
                    if (IsPauseDue())
                        yield return Pause.Here;
                }

                isAlive = !IsHopeless && TryFix(bound);
            }

            if (_rounding.HasFailed)
                yield break;
            if (!isAlive && _waiting.Count == 0)
                break;
            isAlive = isAlive ? TryBranch() : TryBacktrack();
            if (IsPauseDue())
                yield return Pause.Here;
        }

        _incumbent.Prove();
    }

    public void Dispose() => _saved.Free();

    private int Open() => _model.Gains.Length - _selection.Count;

    private bool IsPauseDue()
    {
        bool isDue = Touched >= _pauseAt;
        _pauseAt = isDue ? Touched + StepLength : _pauseAt;
        return isDue;
    }

    /// <summary>The most utility that a solution can have if the open gates add no more than a bound.</summary>
    private long Whole(long utility, double bound) =>
        bound < OspTask.MaxMagnitude / 2 ? utility + ((long)Math.Floor(Math.Max(bound, -OspTask.MaxMagnitude / 2) / _unit) * _unit) : PathValue.Unlimited;

    /// <summary>Decides what needs no bound; false if nothing is left to search here.</summary>
    private bool TryTighten()
    {
        if (SavesCost)
            _selection.LimitCost(_incumbent.Bound);
        if (IsHopeless || !_selection.TryEnforce(SelectionModel.CostRow + 1))
            return false;
        _selection.TakeFreeGains(SavesCost);
        if (_selection.IsComplete)
            _rounding.Offer();
        return !_selection.IsComplete;
    }

    /// <summary>Takes the bound of a run; false if another run is not worth its time.</summary>
    private bool TryLower(ref double bound, int run)
    {
        (double before, bound) = (bound, _bound.Settle());
        _ceiling = Math.Min(_ceiling, Whole(_selection.Utility, bound));
        if (Nodes > 0)
            return run == 0 || Patience * Math.Abs(before - bound) > bound + _selection.Utility - _incumbent.Threshold - _unit;
        if (run % 8 == 0)
            _rounding.Round(swaps: false);
        if (!_rounding.HasFailed)
            _incumbent.BoundStart(_ceiling);
        return Math.Abs(before - bound) > 0.01 * _unit;
    }

    /// <summary>Decides each gate whose other value would take the bound down to the incumbent; false if they contradict each other.</summary>
    private bool TryFix(double bound)
    {
        long utility = _selection.Utility;
        for (int place = 0; place < _bound.OpenCount; place++)
        {
            (int gate, double profit) = _bound[place];
            if (Whole(utility, bound - Math.Abs(profit)) > _incumbent.Threshold)
                continue;
            if (_selection.Values[gate] == PartialSelection.Open ? !_selection.TryDecide(gate, profit > 0) : (_selection.Values[gate] == 1) != (profit > 0))
                return false;
        }

        return true;
    }

    private bool TryBranch()
    {
        (int chosen, double most) = (Array.IndexOf(_selection.Values, PartialSelection.Open), 0);
        for (int place = 0; place < _bound.OpenCount; place++)
        {
            int gate = _bound[place].Gate;
            double doubt = _bound.Point[gate] * (1 - _bound.Point[gate]);
            if (_selection.Values[gate] == PartialSelection.Open && (doubt + 1e-6) * _bound.Stake(gate) is var score && score > most)
                (chosen, most) = (gate, score);
        }

        bool holds = _bound.Point[chosen] >= 0.5;
        _bound.Point.CopyTo(SavedPoint());
        _waiting.Add((_selection.Count, chosen, !holds, _ceiling));
        return _selection.TryDecide(chosen, holds);
    }

    private bool TryBacktrack()
    {
        // The first waiting branch has the highest bound, since all others lie below its sibling.
        if (!SavesCost)
            _incumbent.LowerUpperBound(_waiting[0].Bound);
        (int count, int gate, bool holds, _ceiling) = _waiting[^1];
        _waiting.RemoveAt(_waiting.Count - 1);
        SavedPoint().CopyTo(_bound.Point);
        _selection.Undo(count);
        return _selection.TryDecide(gate, holds);
    }

    private Span<double> SavedPoint()
    {
        int length = _bound.Point.Length, first = _waiting.Count % SavedLevels * length;
        _saved.Reserve(first + length);
        return _saved.AsSpan(first + length)[first..];
    }
}
