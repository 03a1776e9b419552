using System.Text;
using Osp.Pddl.Diagnostics;

namespace Osp.Cli.Shell;

internal static class Lines
{
    private const int PieceLength = 8192;

    /// <summary>Writes lines for a terminal, which the names in them must not steer. Only a few are in memory at a time.</summary>
    public static void WriteLines(this TextWriter output, IEnumerable<string> lines)
    {
        var piece = new StringBuilder();
        foreach (string line in lines)
        {
            if (piece.Append(DiagnosticRenderer.Printable(line)).Append(output.NewLine).Length < PieceLength)
                continue;
            output.Write(piece.ToString());
            piece.Clear();
        }

        output.Write(piece.ToString());
    }
}
