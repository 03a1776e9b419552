using System.Text.Json;
using System.Text.Json.Serialization;
using Osp.Embedding.Tests.Harbour;
using static Osp.Embedding.Tests.Harbour.Facts;

namespace Osp.Embedding.Tests;

/// <summary>The library's types go through a generated context, as they must under Native AOT.</summary>
public partial class JsonTests
{
    [Test]
    public void A_result_comes_back_and_its_plan_still_works()
    {
        PlanResult result = Calm.Solve();
        string json = JsonSerializer.Serialize(result, Context.Default.PlanResult);
        PlanResult copy = JsonSerializer.Deserialize(json, Context.Default.PlanResult)!;
        using Replanner planner = Calm.CreatePlanner();

        Assert.That(json, Does.Contain("""{"action":"unload","arguments":[{"name":"coal"},{"name":"north"}]}"""));
        Assert.That((copy.ToString(), copy.Statistics), Is.EqualTo((result.ToString(), result.Statistics)));
        Assert.That(copy.Plan, Is.EqualTo(result.Plan));
        Assert.That(planner.Check(copy.Plan.AsSpan()) is { IsValid: true, Utility: 7 });
        Assert.That(Calm.Problem.GetStep(copy.Plan[2]) is Unload(var barge, _) && barge == Calm.Coal);
        Assert.That(JsonSerializer.Deserialize(JsonSerializer.Serialize(planner.Check(copy.Plan[2]), Context.Default.PlanCheck), Context.Default.PlanCheck).Fault, Is.EqualTo(PlanFault.Inapplicable));
    }

    [Test]
    public void Atoms_come_back_and_explanations_are_written()
    {
        using Replanner planner = Calm.CreatePlanner();
        Atom atom = JsonSerializer.Deserialize(JsonSerializer.Serialize(Docked(Calm.Grain, Calm.Lock), Context.Default.Atom), Context.Default.Atom);

        Assert.That((atom, planner.Start[atom]), Is.EqualTo((Docked(Calm.Grain, Calm.Lock), true)));
        Assert.That(JsonSerializer.Serialize(planner.Explain(), Context.Default.Explanation), Does.Contain("""{"fact":{"predicate":"unloaded","arguments":[{"name":"grain"}]},"utility":4,"""));
        Assert.That(JsonSerializer.Serialize(planner.FindTradeOff(), Context.Default.TradeOff), Does.Contain("""{"cost":3,"utility":4,"metric":null,"plan":[{"action":"sail","""));
    }

    [TestCase("[]")]
    [TestCase("""{"predicate":"quay"}""")]
    [TestCase("""{"predicate":"quay","arguments":["north"]}""")]
    [TestCase("""{"predicate":"","arguments":[]}""")]
    public void What_is_no_atom_is_refused(string json) => Assert.That(() => JsonSerializer.Deserialize(json, Context.Default.Atom), Throws.InstanceOf<JsonException>());

    [Test]
    public void Typed_objects_and_steps_come_back_or_are_refused()
    {
        var sail = new Sail(Calm.Coal, Constants.Sea, Calm.Lock);

        Assert.That(JsonSerializer.Deserialize<Barge>(JsonSerializer.Serialize(Calm.Coal)), Is.EqualTo(Calm.Coal));
        Assert.That(JsonSerializer.Deserialize<Sail>(JsonSerializer.Serialize(sail)), Is.EqualTo(sail));
        Assert.That(() => JsonSerializer.Deserialize<Barge>("{}"), Throws.ArgumentException);
    }

    [JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
    [JsonSerializable(typeof(Explanation))]
    [JsonSerializable(typeof(TradeOff))]
    [JsonSerializable(typeof(PlanCheck))]
    private sealed partial class Context : JsonSerializerContext;
}
