using System.Text.Json.Serialization;

namespace Playground;

// page/protocol.ts has the same types.
internal sealed record Mistake(string File, int Line, int Column, bool IsError, string Text);

internal sealed record Loaded(bool IsValid, Mistake[] Mistakes);

internal sealed record Budget(string Name, decimal Start, decimal Left);

internal sealed record Progress(string Status, string Measure, decimal? Value, decimal? Bound, string[] Plan, Budget[] Budgets);

internal sealed record Point(decimal Budget, decimal Value, string[] Plan);

internal sealed record Curve(bool IsProven, Point[] Points);

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(Loaded))]
[JsonSerializable(typeof(Progress))]
[JsonSerializable(typeof(Curve))]
internal sealed partial class Replies : JsonSerializerContext;
