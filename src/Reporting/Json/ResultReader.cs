using System.Text.Json;
using PhaseFit.Validation;

namespace PhaseFit.Reporting.Json;

/// <summary>Reads <c>result.json</c>. Keys that it does not know are ignored, since later versions add some.</summary>
internal static class ResultReader
{
    public static Result Read(string path)
    {
        try
        {
            using var stream = File.OpenRead(path);
            using var document = JsonDocument.Parse(stream);
            int format = document.RootElement.Whole("formatVersion");
            return format <= Result.FormatVersion
                ? ResultOf(document.RootElement)
                : throw new InputException(Invariant(
                    $"'{path}' has format {format}, and only up to {Result.FormatVersion} can be read. Update PhaseFit."));
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot read '{path}': {cause.Message}", cause);
        }
        catch (Exception cause) when (IsMalformed(cause))
        {
            throw new InputException($"'{path}' is not a whole PhaseFit result. {cause.Message} Run the analysis again.", cause);
        }
    }

    /// <summary>The names of a result's files, its own first, whatever its format; empty where there is no result.</summary>
    public static IReadOnlyList<string> FilesIn(string folder)
    {
        string path = Path.Combine(folder, Result.FileName);
        if (!File.Exists(path))
            return [];
        try
        {
            using var stream = File.OpenRead(path);
            using var document = JsonDocument.Parse(stream);
            _ = document.RootElement.Key("formatVersion");
            var names = document.RootElement.Items("files", name => name.GetString() ?? "");

            // A result may come from someone else, so its list must not reach outside its folder.
            return [.. names.Where(name => name == Path.GetFileName(name) && name.Length > 0)
                .Prepend(Result.FileName).Distinct()];
        }
        catch (Exception cause) when (IsMalformed(cause))
        {
            return [];
        }
    }

    private static bool IsMalformed(Exception cause) =>
        cause is JsonException or FormatException or InvalidOperationException or ArgumentException;

    public static Result ResultOf(JsonElement json) => new()
    {
        Windows = json.Has("windows") ? json.Items("windows", WindowJson.WindowOf) : [],
        Provenance = ProvenanceOf(json.Key("provenance")),
        Picks = json.Items("picks", pick => new Pick(pick.Text("option"), pick.Key("value").GetString(), pick.Text("reason"))),
        Warnings = json.Items("warnings", warning => new Warning(warning.Text("code"), warning.Text("message"))),
        Oscillators = json.Items("oscillators", OscillatorOf),
        Responses = json.Items("responses", ResponseOf),
        Couplings = json.Has("couplings") ? json.Items("couplings", CouplingJson.CouplingOf) : [],
        CouplingSummary = json.Optional("couplingSummary", CouplingJson.SummaryOf),
        Rhythms = json.Optional("rhythms", RhythmsJson.RhythmsOf),
        Reduction = json.Optional("reduction", ReductionJson.ReductionOf),
        Simulation = json.Optional("simulation", ReductionJson.SimulationOf),
        Validation = json.Optional("validation", ValidationJson.ValidationOf),
        Prediction = json.Optional("prediction", PredictionJson.PredictionOf),
        Network = json.Optional("network", PredictionJson.NetworkOf),
    };

    private static Provenance ProvenanceOf(JsonElement json) => new(
        json.Text("version"),
        json.Text("command"),
        json.Key("options").EnumerateObject().ToDictionary(option => option.Name, option => option.Value.ToString()),
        json.IsNull("seed") ? null : json.Whole("seed"),
        json.Items("inputs", input => new HashedFile(input.Text("name"), input.Text("sha256"))));

    private static OscillatorResult OscillatorOf(JsonElement json) => new()
    {
        Name = json.Text("name"),
        Unit = json.Text("unit"),
        Omega = json.Real("omega"),
        Cycles = json.Whole("cycles"),
        Method = json.Text("method"),
        Reason = json.Text("reason"),
        Origin = json.Text("origin"),
        Period = json.Has("period") ? CouplingJson.IntervalOf(json.Key("period")) : null,
        Waveform = json.IsNull("waveform") ? null : CurveOf(json.Key("waveform")),
    };

    private static ResponseResult ResponseOf(JsonElement json) => new()
    {
        Oscillator = json.Text("oscillator"),
        Stimulus = json.Text("stimulus"),
        StimulusUnit = json.Text("stimulusUnit"),
        RestingLevel = json.Real("restingLevel"),
        Verdict = Spelling.Parse<Verdict>(json.Text("verdict"), Spelling.Of),
        Reason = json.Text("reason"),
        Origin = json.Has("origin") ? json.Text("origin") : null,
        PValue = json.Has("pValue") ? json.Real("pValue") : null,
        Log10BayesFactor = json.Has("log10BayesFactor") ? json.Real("log10BayesFactor") : null,
        Estimator = json.Text("estimator"),
        Omega = json.Real("omega"),
        OmegaInterval = json.Has("omegaInterval") ? CouplingJson.IntervalOf(json.Key("omegaInterval")) : null,
        Resetting = json.Optional("resetting", ResettingOf),
        Cycles = json.Whole("cycles"),
        Checks = json.Items("checks", CheckOf),
        Z = CurveOf(json.Key("z")),
        Modes = PredictionJson.ModesOf(json),
        LargestArea = json.Has("largestArea") ? json.Real("largestArea") : null,
    };

    private static PhaseResetting ResettingOf(JsonElement json) =>
        new(json.Real("area"), json.Whole("pulses"), (int?)json.RealOrNull("type"), CurveOf(json.Key("shift")));

    public static Check CheckOf(JsonElement json) =>
        new(json.Text("name"), Spelling.Parse<CheckOutcome>(json.Text("outcome"), Spelling.Of), json.Text("summary"))
        {
            Figures = json.Figures("figures"),
        };

    public static PeriodicCurve CurveOf(JsonElement json)
    {
        double[] value = json.Reals("value"), lower = json.Reals("lower"), upper = json.Reals("upper");
        return lower.Length + upper.Length == 0 ? new(value) : new(value, lower, upper);
    }
}
