// Solves the small problem of each example domain through the generator, then asks the rover some further questions.
using OspCompiled;
using Tour.Rover;

Show("Rover", Crater.Solve());
Show("Courier", Tour.Courier.Village.Solve());
Show("Adventurer", Tour.Adventurer.Cellar.Solve());
Show("Satellite", Tour.Satellite.MorningPass.Solve());

using Replanner rover = Crater.CreatePlanner();
Console.WriteLine("What each battery charge would buy the rover:");
foreach (TradeOffPoint point in rover.FindTradeOff().Points)
    Console.WriteLine($"  {point.Cost,3} buys {point.Utility}");

rover.Budget /= 2;
Explanation explanation = rover.Explain();
Console.WriteLine($"\nOn half a charge it gets {explanation.Result.Utility}, and leaves out:");
foreach (Omission omission in explanation.LeftOut)
    Console.WriteLine($"  {omission}");

static void Show(string title, PlanResult result)
{
    Console.WriteLine($"{title}: utility {result.Utility} at cost {result.Cost} ({result.Status})");
    foreach (PlanStep step in result.Plan)
        Console.WriteLine($"  {step}");
    Console.WriteLine();
}
