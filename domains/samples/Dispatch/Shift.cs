using Dispatch.Courier;

namespace Dispatch;

internal sealed record Road(string From, string To, decimal Minutes);

internal sealed record Order(string Name, string From, string To, decimal Fee);

/// <summary>A request: one van, two-way roads, and more orders than it may have time for.</summary>
internal sealed record Shift(string Depot, int Shelves, decimal Minutes, Road[] Roads, Order[] Orders, int TimeLimitMs = 1000)
{
    private const int MostShelves = 20, LongestSearchMs = 10_000;

    public TimeSpan TimeLimit() => TimeSpan.FromMilliseconds(Math.Clamp(TimeLimitMs, 1, LongestSearchMs));

    /// <exception cref="ArgumentException">The request makes no sense.</exception>
    public ProblemBuilder ToBuilder()
    {
        if (Shelves is < 1 or > MostShelves)
            throw new ArgumentException($"A van has from 1 to {MostShelves} shelves.");
        if (Roads.Contains(null) || Orders.Contains(null))
            throw new ArgumentException("A road or an order is null.");

        var problem = new ProblemBuilder { Budget = Minutes };
        Dictionary<string, Place> places = Roads.SelectMany(road => (string[])[road.From, road.To]).Append(Depot)
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .ToDictionary(name => name, problem.AddPlace, StringComparer.OrdinalIgnoreCase);
        Place Find(string name) => places.TryGetValue(name, out Place place) ? place : throw new ArgumentException($"No road leads to '{name}'.");

        foreach (Road road in Roads)
        {
            var (from, to) = (Find(road.From), Find(road.To));
            problem.Add(Facts.Road(from, to), Facts.Road(to, from));
            problem.SetMinutes(from, to, road.Minutes);
            problem.SetMinutes(to, from, road.Minutes);
        }

        foreach (Order order in Orders)
        {
            Parcel parcel = problem.AddParcel(order.Name);
            problem.Add(Facts.WaitingAt(parcel, Find(order.From)), Facts.AddressedTo(parcel, Find(order.To)));
            problem.SetUtility(Facts.Delivered(parcel), order.Fee);
        }

        Van van = problem.AddVan("van");
        Level[] levels = [.. Enumerable.Range(0, Shelves + 1).Select(count => problem.AddLevel($"{count}"))];
        problem.Add(Facts.VanAt(van, Find(Depot)), Facts.FreeShelves(van, levels[^1]));
        for (int count = 0; count < Shelves; count++)
            problem.Add(Facts.OneMore(levels[count], levels[count + 1]));
        return problem;
    }
}
