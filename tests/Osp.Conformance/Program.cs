using System.Runtime.InteropServices;
using Osp.Conformance;

Console.WriteLine($"{RuntimeInformation.FrameworkDescription} on {RuntimeInformation.OSDescription.Split(' ')[0]}, {RuntimeInformation.ProcessArchitecture}");
var checks = new Checks();
ApiChecks.Run(checks);
SearchChecks.Run(checks);
Console.WriteLine(checks.Failed == 0 ? $"All {checks.Count} checks pass." : $"{checks.Failed} of {checks.Count} checks fail.");
return checks.Failed == 0 ? 0 : 1;
