using GameLoop.Forage;

namespace GameLoop;

/// <summary>The game's own idea of the garden. It changes by itself, and knows nothing of planning.</summary>
internal sealed class World(int seed)
{
    public const int Width = 9, Height = 5, MostCoins = 12;

    private static readonly Cell[] Gates = [Garden.C4_1, Garden.C4_4, Garden.C0_2, Garden.C8_3];

    private readonly Random _random = new(seed);

    public static Cell[] Cells { get; } = [.. Garden.Problem.Objects.Select(item => (Cell)item)];

    public Cell Forager { get; set; } = Garden.C0_0;

    public Dictionary<Cell, int> Coins { get; } = new(MostCoins);

    public HashSet<Cell> Closed { get; } = new(Gates.Length);

    public int Score { get; set; }

    /// <summary>Sometimes drops a coin or swings a gate, and returns whether it did.</summary>
    public bool Stir()
    {
        int roll = _random.Next(12);
        if (roll < 3)
            return Coins.Count < MostCoins && Coins.TryAdd(Cells[_random.Next(Cells.Length)], _random.Next(1, 10));
        if (roll > 3)
            return false;
        Cell gate = Gates[_random.Next(Gates.Length)];
        return Closed.Remove(gate) || (Closed.Count < 2 && gate != Forager && Closed.Add(gate));
    }
}
