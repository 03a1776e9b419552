namespace Osp.Model;

/// <summary>The statement that a variable has a value.</summary>
/// <param name="Variable">An index into the task's variables.</param>
/// <param name="Value">An index into that variable's values.</param>
public readonly record struct Fact(int Variable, int Value);
