namespace Osp.Search.Selection;

/// <summary>A coefficient, with its gate if it is listed by row and with its row if it is listed by gate.</summary>
internal readonly record struct RowTerm(int Index, long Weight);

/// <summary>
/// A task whose plans are sets. Each gate is 0 or 1, and each row limits a weighted sum of gates from above. Every plan has a solution that is worth
/// as much and costs no more; the operators of every solution, in the order of their gates, are a plan that is worth at least as much.
/// </summary>
internal sealed class SelectionModel
{
    /// <summary>The row of the main cost.</summary>
    public const int CostRow = 0;

    /// <summary>The operator of each gate, or -1.</summary>
    public required int[] Actions { get; init; }

    /// <summary>The gates, each after all that it depends on.</summary>
    public required List<int> Order { get; init; }

    /// <summary>Whether a gate is better left false for some reason beside the budgets, or is an operator that needs such a gate.</summary>
    public required bool[] MayHarm { get; init; }

    public required long[] Gains { get; init; }

    /// <summary>The utility when no gate holds.</summary>
    public required long Constant { get; init; }

    public required RowTerm[][] Rows { get; init; }

    public required RowTerm[][] Columns { get; init; }

    public required long[] Limits { get; init; }
}
