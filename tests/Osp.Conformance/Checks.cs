namespace Osp.Conformance;

/// <summary>Stands in for a test framework, since none runs on all the platforms.</summary>
internal sealed class Checks
{
    public int Count { get; private set; }

    public int Failed { get; private set; }

    public void Equal<T>(string what, T actual, T expected)
    {
        Count++;
        if (EqualityComparer<T>.Default.Equals(actual, expected))
            return;
        Failed++;
        Console.WriteLine($"{what}: {actual}, where {expected} is right");
    }
}
