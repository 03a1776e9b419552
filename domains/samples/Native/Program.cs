// A planner as one small native file: dotnet publish domains/samples/Native. Its argument is the rover's battery charge.
using System.Globalization;
using Native.Rover;
using OspCompiled;

using Replanner planner = Crater.CreatePlanner();
if (args.Length > 0)
{
    if (args.Length > 1 || !decimal.TryParse(args[0], NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal charge))
    {
        Console.Error.WriteLine("Usage: Native [CHARGE], where CHARGE is a number such as 16.");
        return 2;
    }

    planner.Budget = charge;
}

planner.Solve();
foreach (PlanStep step in planner.Plan)
    Console.WriteLine(step.ToString());
Console.WriteLine($"utility {planner.Utility} at cost {planner.Cost}");
return 0;
