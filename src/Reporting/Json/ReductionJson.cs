using System.Text.Json;
using PhaseFit.Forward;

namespace PhaseFit.Reporting.Json;

/// <summary>The keys <c>reduction</c> and <c>simulation</c> of <c>result.json</c>, written and read.</summary>
internal static class ReductionJson
{
    public static void Write(Utf8JsonWriter json, ReductionResult reduction)
    {
        json.WriteString("model", reduction.Model);
        json.WriteFigures("parameters", reduction.Parameters);
        json.WriteNumber("period", reduction.Period);
        json.WriteOnOneLine("floquetExponents", [.. reduction.FloquetExponents]);
        json.WriteNumber("closureError", reduction.ClosureError);
        json.WriteNumber("normalisationError", reduction.NormalisationError);
        json.WriteString("origin", reduction.Origin);
        json.WriteObjects("variables", reduction.Variables, (_, variable) =>
        {
            json.WriteString("name", variable.Name);
            json.WriteOnOneLine("cycle", variable.Cycle.Value.AsSpan());
            json.WriteOnOneLine("z", variable.Z.Value.AsSpan());
        });
        json.WriteString("coupling", reduction.Coupling);
        json.WriteObject("gamma", reduction.Gamma, ResultWriter.Write);
        json.WriteNumberOrNull("frequencyShift", reduction.FrequencyShift);
        json.WriteObjects("kicks", reduction.Kicks, (_, kick) =>
        {
            json.WriteString("variable", kick.Variable);
            json.WriteNumber("size", kick.Size);
            json.WriteOnOneLine("shift", [.. kick.Shift]);
        });
        json.WriteObjects("sweep", reduction.Sweep, (_, point) =>
        {
            json.WriteString("parameter", point.Parameter);
            json.WriteNumber("value", point.Value);
            json.WriteNumberOrNull("period", point.Period);
            json.WriteNumberOrNull("slowestExponent", point.SlowestExponent);
            json.WriteString("refusal", point.Refusal);
        });
        SystemJson.Write(json, reduction);
    }

    public static ReductionResult ReductionOf(JsonElement json) => SystemJson.Read(json, new()
    {
        Model = json.Text("model"),
        Parameters = json.Figures("parameters"),
        Period = json.Real("period"),
        FloquetExponents = json.Reals("floquetExponents"),
        ClosureError = json.Real("closureError"),
        NormalisationError = json.Real("normalisationError"),
        Origin = json.Text("origin"),
        Variables = json.Items("variables", item =>
            new ReducedVariable(item.Text("name"), new(item.Reals("cycle")), new(item.Reals("z")))),
        Coupling = json.Text("coupling"),
        Gamma = json.Optional("gamma", ResultReader.CurveOf),
        FrequencyShift = json.RealOrNull("frequencyShift"),
        Kicks = json.Items("kicks", kick => new KickResult(kick.Text("variable"), kick.Real("size"), kick.Reals("shift"))),
        Sweep = json.Items("sweep", point => new SweepResult(
            point.Text("parameter"), point.Real("value"), point.RealOrNull("period"), point.RealOrNull("slowestExponent"),
            point.Key("refusal").GetString())),
    });

    public static void Write(Utf8JsonWriter json, SimulationResult simulation)
    {
        json.WriteString("model", simulation.Model);
        json.WriteNumber("stimulusStrength", simulation.StimulusStrength);
        json.WriteNumber("noiseStrength", simulation.NoiseStrength);
        json.WriteObject("waveform", simulation.Waveform, ResultWriter.Write);
        json.WriteObject("z", simulation.Z, ResultWriter.Write);
        json.WriteObjects("nodes", simulation.Network.Nodes, (_, node) =>
        {
            json.WriteString("name", node.Name);
            json.WriteNumber("omega", node.Omega);
            json.WriteNumber("diffusion", node.Diffusion);
        });
        json.WriteObjects("links", simulation.Network.Links, (_, link) =>
        {
            json.WriteString("target", link.Target);
            json.WriteString("source", link.Source);
            json.WriteNumber("targetTurns", link.Ratio.TargetTurns);
            json.WriteNumber("sourceTurns", link.Ratio.SourceTurns);
            json.WriteObject("gamma", link.Gamma, ResultWriter.Write);
        });
    }

    public static SimulationResult SimulationOf(JsonElement json) => new()
    {
        Model = json.Text("model"),
        StimulusStrength = json.Real("stimulusStrength"),
        NoiseStrength = json.Real("noiseStrength"),
        Waveform = ResultReader.CurveOf(json.Key("waveform")),
        Z = json.Optional("z", ResultReader.CurveOf),
        Network = new(
            json.Items("nodes", node => new Node(node.Text("name"), node.Real("omega"), node.Real("diffusion"))),
            json.Items("links", link =>
                new Link(link.Text("source"), link.Text("target"), ResultReader.CurveOf(link.Key("gamma")))
                {
                    Ratio = new(link.Whole("targetTurns"), link.Whole("sourceTurns")),
                })),
    };
}
