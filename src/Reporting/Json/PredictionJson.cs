using System.Text.Json;
using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Predictions;

namespace PhaseFit.Reporting.Json;

/// <summary>The keys <c>prediction</c>, <c>network</c> and <c>modes</c> of <c>result.json</c>, written and read.</summary>
internal static class PredictionJson
{
    public static void Write(Utf8JsonWriter json, PredictionResult prediction)
    {
        json.WriteString("question", prediction.Question);
        json.WriteString("subject", prediction.Subject);
        json.WriteBoolean("isFullModel", prediction.IsFullModel);
        json.WriteStartObject("quantities");
        foreach (var (key, quantity) in prediction.Quantities)
        {
            json.WriteStartObject(key);
            CouplingJson.Write(json, "predicted", quantity.Predicted);
            CouplingJson.Write(json, "simulated", quantity.Simulated);
            json.WriteEndObject();
        }

        json.WriteEndObject();
        json.WriteObjects("states", prediction.States, (_, state) =>
        {
            CouplingJson.Write(json, "phase", state.Phase);
            json.WriteNumber("slope", state.Slope);
            json.WriteBoolean("isStable", state.IsStable);
            json.WriteNumberOrNull("basin", state.Basin);
            json.WriteNumber("chance", state.Chance);
        });
        json.WriteObjects("locks", prediction.Locks, (_, each) =>
        {
            json.WriteNumber("turns", each.Turns);
            json.WriteOnOneLine("phases", each.Phases.AsSpan());
            json.WriteNumber("multiplier", each.Multiplier);
            json.WriteNumber("chance", each.Chance);
        });
    }

    public static PredictionResult PredictionOf(JsonElement json) => new(
        json.Text("question"),
        json.Text("subject"),
        json.Key("isFullModel").GetBoolean(),
        json.Key("quantities").EnumerateObject().ToDictionary(each => each.Name, each =>
            new Quantity(
                CouplingJson.IntervalOf(each.Value.Key("predicted")), CouplingJson.OptionalInterval(each.Value, "simulated"))),
        json.Items("states", state => new LockedState(
            CouplingJson.IntervalOf(state.Key("phase")),
            state.Real("slope"),
            state.Key("isStable").GetBoolean(),
            state.RealOrNull("basin"),
            state.Real("chance"))))
    {
        Locks = !json.Has("locks") ? [] : json.Items("locks", each =>
            new ImpulseLock(each.Whole("turns"), [.. each.Reals("phases")], each.Real("multiplier"), each.Real("chance"))),
    };

    public static void Write(Utf8JsonWriter json, NetworkResult network)
    {
        json.WriteNumber("orderParameter", network.OrderParameter);
        json.WriteOnOneLine("orderParameters", [.. network.OrderParameters]);
        json.WriteOnOneLine("fullOrderParameters", [.. network.FullOrderParameters]);
        json.WriteNumberOrNull("predictedOrderParameter", network.PredictedOrderParameter);
        CouplingJson.Write(json, "threshold", network.Threshold);
        json.WriteNumber("nodes", network.Nodes);
    }

    public static NetworkResult NetworkOf(JsonElement json) => new(
        json.Real("orderParameter"), json.RealOrNull("predictedOrderParameter"), CouplingJson.OptionalInterval(json, "threshold"),
        json.Whole("nodes"))
    {
        OrderParameters = json.Has("orderParameters") ? json.Reals("orderParameters") : [],
        FullOrderParameters = json.Has("fullOrderParameters") ? json.Reals("fullOrderParameters") : [],
    };

    public static void WriteModes(Utf8JsonWriter json, IReadOnlyList<PeriodicCurve> modes)
    {
        if (modes.Count == 0)
            return;
        json.WriteObjects("modes", modes, (_, mode) =>
        {
            double scale = JointBand.Scale(mode.Value);
            json.WriteNumber("scale", scale);
            json.WriteOnOneLine("value", [.. mode.Value.Select(value => value / scale)]);
        });
    }

    public static PeriodicCurve[] ModesOf(JsonElement json) => !json.Has("modes") ? [] : json.Items(
        "modes", mode => new PeriodicCurve([.. mode.Reals("value").Select(value => value * mode.Real("scale"))]));
}
