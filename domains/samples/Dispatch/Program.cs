// POST a shift to /plan, and get the deliveries that earn the most in it. shift.json is an example.
using Dispatch;
using OspCompiled;

WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(args);
builder.WebHost.ConfigureKestrel(server => server.Limits.MaxRequestBodySize = 256 << 10);
builder.Services.ConfigureHttpJsonOptions(json => json.SerializerOptions.RespectNullableAnnotations = json.SerializerOptions.RespectRequiredConstructorParameters = true);
WebApplication app = builder.Build();

var grounding = new GroundingOptions { MaxOperators = 200_000 };
using var searches = new SemaphoreSlim(Environment.ProcessorCount);

app.MapPost("/plan", async (Shift shift, CancellationToken aborted) =>
{
    await searches.WaitAsync(aborted);
    try
    {
        PlanningProblem problem = shift.ToBuilder().Build(grounding, aborted);
        var limits = new SolveOptions { TimeLimit = shift.TimeLimit(), MemoryLimit = 256 << 20, Cheapest = true };
        return Results.Ok(Itinerary.Of(await problem.SolveAsync(limits, aborted)));
    }
    catch (Exception mistake) when (mistake is ArgumentException or PddlException)
    {
        return Results.Problem(mistake.Message, statusCode: StatusCodes.Status400BadRequest);
    }
    finally
    {
        searches.Release();
    }
});

await app.RunAsync();
