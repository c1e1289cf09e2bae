using System.Text.Json;
using PhaseFit.Forward;

namespace PhaseFit.Reporting.Json;

/// <summary>
/// The keys of <c>reduction</c> that only some kinds of system, or some options, fill. A curve is a plain list.
/// </summary>
internal static class SystemJson
{
    public static void Write(Utf8JsonWriter json, ReductionResult reduction)
    {
        json.WriteString("kind", Spelled(reduction.Kind));
        json.WriteObjects("jumps", reduction.Jumps, (_, jump) =>
        {
            json.WriteString("variable", jump.Variable);
            Numbers(json, ("phase", jump.Phase), ("before", jump.Before), ("after", jump.After), ("zBefore", jump.ZBefore),
                ("zAfter", jump.ZAfter));
        });
        json.WriteObjects("space", reduction.Space, (_, axis) =>
        {
            json.WriteString("name", axis.Name);
            json.WriteOnOneLine("centres", axis.Centres.AsSpan());
        });
        json.WriteNumberOrNull("cellError", reduction.CellError);
        json.WriteObject("amplitude", reduction.Amplitude, Write);
        json.WriteObject("noise", reduction.Noise, Write);
        json.WriteObject("slowInput", reduction.SlowInput, Write);
        json.WriteObject("collective", reduction.Collective, Write);
    }

    /// <summary>A result from before these keys is that of a smooth model.</summary>
    public static ReductionResult Read(JsonElement json, ReductionResult plain) => !json.Has("kind") ? plain : plain with
    {
        Kind = Spelling.Parse<SystemKind>(json.Text("kind"), Spelled),
        Jumps = json.Items("jumps", jump => new Jump(jump.Real("phase"), jump.Text("variable"), jump.Real("before"),
            jump.Real("after"), jump.Real("zBefore"), jump.Real("zAfter"))),
        Space = json.Items("space", axis => new PatternAxis(axis.Text("name"), [.. axis.Reals("centres")])),
        CellError = json.Has("cellError") ? json.Real("cellError") : null,
        Amplitude = json.Optional("amplitude", AmplitudeOf),
        Noise = json.Optional("noise", noise => new NoiseEffect(noise.Text("variable"), noise.Real("strength"),
            noise.Real("correlationTime"), Curve(noise, "whiteY"), Curve(noise, "y"), noise.Real("frequencyShift"),
            noise.Real("diffusion"))),
        SlowInput = json.Optional("slowInput", SlowInputOf),
        Collective = json.Optional("collective", CollectiveOf),
    };

    private static string Spelled(SystemKind kind) => kind.ToString().ToLowerInvariant();

    private static void Write(Utf8JsonWriter json, PhaseAmplitude amplitude)
    {
        json.WriteNumber("exponent", amplitude.Exponent);
        json.WriteString("unit", amplitude.Unit);
        json.WriteObjects("variables", amplitude.Variables, (_, variable) =>
        {
            json.WriteString("name", variable.Name);
            Curves(json, ("direction", variable.Direction), ("response", variable.Response), ("zSlope", variable.ZSlope),
                ("responseSlope", variable.ResponseSlope));
        });
        json.WriteObject("trial", amplitude.Trial, (_, trial) =>
        {
            json.WriteString("variable", trial.Variable);
            json.WriteNumber("size", trial.Size);
            Curves(json, ("full", trial.Full), ("phaseOnly", trial.PhaseOnly), ("withAmplitude", trial.WithAmplitude));
        });
    }

    private static PhaseAmplitude AmplitudeOf(JsonElement json)
    {
        var trial = json.Key("trial");
        return new(json.Real("exponent"), json.Text("unit"),
            json.Items("variables", item => new AmplitudeVariable(item.Text("name"), Curve(item, "direction"),
                Curve(item, "response"), Curve(item, "zSlope"), Curve(item, "responseSlope"))),
            new(trial.Text("variable"), trial.Real("size"), Curve(trial, "full"), Curve(trial, "phaseOnly"),
                Curve(trial, "withAmplitude")));
    }

    private static void Write(Utf8JsonWriter json, NoiseEffect noise)
    {
        json.WriteString("variable", noise.Variable);
        Numbers(json, ("strength", noise.Strength), ("correlationTime", noise.CorrelationTime),
            ("frequencyShift", noise.FrequencyShift), ("diffusion", noise.Diffusion));
        Curves(json, ("y", noise.Y), ("whiteY", noise.WhiteY));
    }

    private static void Write(Utf8JsonWriter json, SlowResponse slow)
    {
        json.WriteString("parameter", slow.Parameter);
        json.WriteBoolean("attracts", slow.Attracts);
        json.WriteNumber("exponent", slow.Exponent);
        json.WriteObjects("family", slow.Family, (_, member) =>
        {
            Numbers(json, ("value", member.Value), ("omega", member.Omega));
            Curves(json, ("xi", member.Xi), ("z", member.Z));
        });
        json.WriteObjects("course", slow.Course, (_, at) => Numbers(json, ("time", at.Time), ("value", at.Value),
            ("phase", at.Phase), ("ordinary", at.Ordinary), ("full", at.Full), ("spread", at.Spread)));
    }

    private static SlowResponse SlowInputOf(JsonElement json) => new(json.Text("parameter"),
        json.Items("family", item =>
            new FamilyMember(item.Real("value"), item.Real("omega"), Curve(item, "xi"), Curve(item, "z"))),
        json.Items("course", at => new SlowPoint(
            at.Real("time"), at.Real("value"), at.Real("phase"), at.Real("ordinary"), at.Real("full"), at.Real("spread"))),
        json.Real("exponent"), json.Key("attracts").GetBoolean());

    private static void Write(Utf8JsonWriter json, CollectivePhase collective)
    {
        json.WriteString("variable", collective.Variable);
        json.WriteNumber("omega", collective.Omega);
        json.WriteNumberOrNull("exponent", collective.Exponent);
        Curves(json, ("z", collective.Z), ("waveform", collective.Waveform), ("density", collective.Density));
        json.WriteObjects("nodes", collective.Nodes, (_, node) =>
        {
            json.WriteString("name", node.Name);
            json.WriteNumber("weight", node.Weight);
            Curves(json, ("z", node.Z));
        });
    }

    private static CollectivePhase CollectiveOf(JsonElement json) =>
        new(json.Text("variable"), Guard.Positive(json.Real("omega")), Curve(json, "z"), Curve(json, "waveform"))
        {
            Exponent = json.Has("exponent") && json.Real("exponent") < 0 ? json.Real("exponent") : null,
            Density = json.Has("density") ? Curve(json, "density") : null,
            Nodes = json.Items("nodes", node => new CollectiveNode(node.Text("name"), node.Real("weight"), Curve(node, "z"))),
        };

    private static PeriodicCurve Curve(JsonElement json, string key) => new(json.Reals(key));

    private static void Numbers(Utf8JsonWriter json, params (string Key, double Value)[] numbers) =>
        Array.ForEach(numbers, number => json.WriteNumber(number.Key, number.Value));

    private static void Curves(Utf8JsonWriter json, params (string Key, PeriodicCurve? Curve)[] curves)
    {
        foreach (var (key, curve) in curves)
        {
            if (curve is null)
                json.WriteNull(key);
            else
                json.WriteOnOneLine(key, curve.Value.AsSpan());
        }
    }
}
