using System.Runtime.CompilerServices;
using Osp.Model;

namespace Osp.Search.Tasks;

/// <summary>Numbers the facts of a task from 0: the values of each variable follow each other, and so do the variables.</summary>
internal sealed class FactNumbering
{
    private readonly int[] _first;

    public FactNumbering(ImmutableArray<Variable> variables)
    {
        _first = new int[variables.Length + 1];
        for (int variable = 0; variable < variables.Length; variable++)
            _first[variable + 1] = _first[variable] + variables[variable].Size;
    }

    public int Count => _first[^1];

    /// <summary>The number of a variable's value 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int First(int variable) => _first[variable];

    /// <summary>One past the number of a variable's last value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int End(int variable) => _first[variable + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Number(Fact fact) => _first[fact.Variable] + fact.Value;

    public Fact FactOf(int number)
    {
        int variable = Array.BinarySearch(_first, number) is var found && found >= 0 ? found : ~found - 1;
        return new Fact(variable, number - _first[variable]);
    }
}
