using System.Text;
using GameLoop.Forage;
using OspCompiled;

namespace GameLoop;

/// <summary>Draws the garden with ANSI colours.</summary>
internal static class Screen
{
    private static readonly Dictionary<string, Cell> CellsByName = World.Cells.ToDictionary(cell => cell.Name);

    public static string Draw(World world, Brain brain)
    {
        HashSet<Cell> route = [];
        foreach (PlanStep step in brain.Plan)
        {
            if (step is Walk(_, var to))
                route.Add(to);
        }

        var text = new StringBuilder("\e[H");
        for (int y = -1; y <= World.Height; y++)
        {
            for (int x = -1; x <= World.Width; x++)
            {
                text.Append(!CellsByName.TryGetValue($"c{x}-{y}", out Cell cell) ? "\e[42m   "
                    : cell == world.Forager ? "\e[1;36m @ "
                    : world.Closed.Contains(cell) ? "\e[1;31m X "
                    : world.Coins.TryGetValue(cell, out int worth) ? $"\e[1;33m {worth} "
                    : route.Contains(cell) ? "\e[36m . "
                    : "   ").Append("\e[0m");
            }

            text.Append("\e[K\n");
        }

        string status = $"Score {world.Score}. {brain.Replans} replans. {(brain.IsThinking ? "Thinking..." : $"The plan gains {brain.Outlook.Utility} in {brain.Plan.Length} steps.")}";
        return text.Append('\n').Append(status).Append("\e[K\n@ forager   1-9 coins   X closed gate   . route   Ctrl-C quits\e[J\n").ToString();
    }
}
