using Osp.Model;
using Osp.Search.Contracts;
using Osp.Search.Tasks;
using static System.FormattableString;

namespace Osp.Search.Beams;

/// <summary>Runs, in each round, the widest beam that the work pays for. A beam that finds a better plan earns a wider one, and one that never ran out of width is a proof.</summary>
internal sealed class BeamWorker(SearchScope scope) : RoundWorker
{
    private const int FirstWidth = 4;
    private const int MaxWidth = 1 << 24;

    /// <summary>How many times the work that a successful beam earns, and that a beam may take before it is cut off.</summary>
    private const int Reward = 3;

    private BeamSearch? _beam;
    private double _workPerWidth;
    private int _widest;
    private bool _wasExhaustive;
    private bool _hasFound;

    public override Achievement Achievement =>
        new((_beam?.Outbox.Accepted ?? 0) + (_wasExhaustive ? 1 : 0), Invariant($"found {_beam?.Outbox.Accepted ?? 0:N0} better plans, at widths up to {_widest:N0}{(_wasExhaustive ? "; the last beam was a proof" : "")}"));

    protected override IEnumerable<Pause> Round(long work)
    {
        _beam ??= new BeamSearch(scope);
        foreach (long share in new[] { work, (Reward * work) + 1 })
        {
            _hasFound = false;
            foreach (Pause pause in Beside(Run(_beam, scope.Board.Guide, share)))
                yield return pause;
            if (_wasExhaustive)
                scope.Incumbent.Prove();
            if (!_hasFound)
                break;
        }
    }

    protected override void Deliver() => _beam?.Outbox.Deliver();

    protected override void Release() => _beam?.Free();

    /// <summary>Runs a narrow beam to learn what a unit of width costs, if that is not known, and then the widest that the work pays for.</summary>
    private IEnumerable<Pause> Run(BeamSearch beam, IGuide? guide, long work)
    {
        for (int run = _workPerWidth == 0 ? 0 : 1; run < 2 && !_wasExhaustive; run++)
        {
            int width = run == 0 ? FirstWidth : (int)Math.Min(work / _workPerWidth, MaxWidth);
            if (width < FirstWidth * (run + 1))
                break;
            _widest = Math.Max(_widest, width);
            foreach (Pause pause in beam.Run(guide, width, Reward * work))
                yield return pause;
            (_wasExhaustive, _hasFound, _workPerWidth) = (beam.WasExhaustive, beam.HasFound, (beam.Generated + 1.0) / width);
        }
    }
}
