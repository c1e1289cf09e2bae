using PhaseFit.Core.Numerics;
using PhaseFit.Forward;
using PhaseFit.Inference;
using PhaseFit.PhaseEstimation;
using PhaseFit.Validation.Checks;

namespace PhaseFit.Validation;

/// <summary>
/// Rehearses an experiment: simulates a model, analyses the recording on the defaults, and compares with the exact curve, over
/// several seeds and strengths. Nothing is fitted to the truth but the phase origin, which the waveform fixes.
/// </summary>
public sealed record RoundTrip
{
    private const int MostSeeds = 1000;

    /// <summary>
    /// The experiment. Its stimulus gives Z; with <see cref="Pair"/> it needs none. Each run takes the next seed.
    /// </summary>
    public VirtualLab Lab { get; init; } = new()
    {
        Stimulus = new NoiseProtocol(),
        IntrinsicNoise = Strength.Radians(0.02),
        Sensor = new() { Noise = 0.02 },
    };

    /// <summary>Where the model is driven and observed. Its ensemble is not used.</summary>
    public Rig Rig { get; init; } = new();

    /// <summary>With this, two copies are coupled one way and Γ is recovered, in place of Z.</summary>
    public OneWayPair? Pair { get; init; }

    /// <summary>Of the stimulus or the coupling, in radians; null spans from too weak to too strong.</summary>
    public IReadOnlyList<double>? Strengths { get; init; }

    /// <summary>The runs at each strength, from 2 to 1,000.</summary>
    public int Seeds { get; init => field = Option.Within(value, 2, MostSeeds, "The number of seeds"); } = 3;

    internal IReadOnlyList<double> ResolvedStrengths =>
        [.. (Strengths ?? (Pair is null ? [0.01, 0.03, 0.1, 0.3, 1] : [0.005, 0.015, 0.04, 0.1, 0.4])).Distinct().Order()];

    /// <summary>One point for each strength, the weakest first.</summary>
    /// <exception cref="InputException">
    /// There is no stimulus and no pair, a strength is not above zero, or a name is unknown.
    /// </exception>
    public IReadOnlyList<RoundTripPoint> Run(Reduction model, IProgress<double>? progress = null)
    {
        var strengths = ResolvedStrengths;
        if (Pair is null && Lab.Stimulus is null)
            throw new InputException("A round trip needs a stimulus, or a pair of oscillators. Choose a protocol.");
        if (strengths.Count == 0 || !strengths.All(strength => strength > 0 && double.IsFinite(strength)))
            throw new InputException("Give one strength or more, each above zero.");

        int done = 0, count = strengths.Count * Seeds;
        var runs = Parallelism.Map(count, run =>
        {
            var outcome = RunOnce(model, strengths[run / Seeds], unchecked(Lab.Seed + run % Seeds));
            progress?.Report((double)Interlocked.Increment(ref done) / count);
            return outcome;
        }, CancellationToken.None);
        return [.. runs.Chunk(Seeds).Zip(strengths, Summarise)];
    }

    private static RoundTripPoint Summarise(Outcome[] runs, double strength)
    {
        var found = Array.FindAll(runs, run => run.Curve is not null);
        if (found.Length < Math.Max(2, (runs.Length + 1) / 2))
        {
            var failure = runs.Where(run => run.Curve is null).GroupBy(run => run.Limit).MaxBy(alike => alike.Count())!.First();
            return new(strength, runs.Length, found.Length, failure.Limit) { Remark = failure.Remark };
        }

        var truth = found[0].Truth!;
        var scores = Array.ConvertAll(found, run => CurveScore.Of(run.Curve!, truth, truth.Rms));
        var mean = new PeriodicCurve([.. truth.Value.Select((_, i) => found.Average(run => run.Curve!.Value[i]))]);

        // The runs' scatter is the noise. What their mean misses beyond its own share of that is the bias.
        double noise = Math.Sqrt(found.Sum(run => SquaredDistance(run.Curve!, mean)) / (found.Length - 1)) / truth.Rms;
        double bias = Math.Sqrt(
            Math.Max(0, SquaredDistance(mean, truth) / (truth.Rms * truth.Rms) - noise * noise / found.Length));

        // At a low signal the prior shrinks the curve towards zero, which is a bias too; but the band then allows for it. It
        // also allows for large shifts, so those tell the two apart.
        double coverage = scores.Average(score => score.Coverage);
        bool isBiased = bias > noise
            && (bias > scores.Average(score => score.ExpectedError) || strength > LinearityCheck.LargeShift);
        return new(strength, runs.Length, found.Length, isBiased ? RoundTripLimit.Strength : RoundTripLimit.Noise)
        {
            Error = Statistics.Median(Array.ConvertAll(scores, score => score.Error)),
            Coverage = coverage,
            Noise = noise,
            Bias = bias,
            Example = found[0].Curve,
            Truth = truth,
        };
    }

    private static double SquaredDistance(PeriodicCurve one, PeriodicCurve other) =>
        one.Value.Zip(other.Value, (a, b) => (a - b) * (a - b)).Average();

    // The curve with its band, moved from the recording's phase to the model's.
    private static Outcome Judged(Verdict verdict, string reason, PeriodicCurve curve, double origin, PeriodicCurve truth)
    {
        if (verdict != Verdict.Detected)
            return new(verdict == Verdict.None ? RoundTripLimit.Noise : RoundTripLimit.Unidentifiable, reason);
        var moved = new PeriodicCurve(Moved(curve.Value.AsSpan()), Moved(curve.Lower.AsSpan()), Moved(curve.Upper.AsSpan()));
        return new(RoundTripLimit.Noise, "", moved, truth);

        ReadOnlySpan<double> Moved(ReadOnlySpan<double> values) =>
            new PeriodicCurve(values).Moved(truth.Count, -origin).Value.AsSpan();
    }

    private Outcome RunOnce(Reduction model, double strength, int seed)
    {
        try
        {
            return Pair is null ? RecoverZ(model, strength, seed) : RecoverGamma(model, Pair, strength, seed);
        }
        catch (UnanswerableException refusal)
        {
            return new(RoundTripLimit.Unidentifiable, refusal.Message);
        }
    }

    private Outcome RecoverZ(Reduction model, double strength, int seed)
    {
        var lab = Lab with { Stimulus = Lab.Stimulus! with { Strength = Strength.Radians(strength) }, Seed = seed };
        var simulation = lab.Run(model, Rig with { Ensemble = null });
        var channels = simulation.Recording.Channels;
        var phase = new AutomaticPhase { ForResponse = true }.Estimate(channels[0]);
        var response = new BayesianResponse { Seed = seed }.Fit(phase, channels[^1]);
        double origin = Angle.Align(phase.Waveform!, simulation.Waveform).Shift;
        return Judged(response.Verdict, response.Reason, response.Model.Z, origin, simulation.Model!.Z);
    }

    private Outcome RecoverGamma(Reduction model, OneWayPair pair, double strength, int seed)
    {
        string terms = pair.Coupling ?? model.Diffusive(Rig.Input);
        var link = new Connection("A", "B", Strength.Radians(strength)) { Coupling = terms };
        var ensemble = new Ensemble([new("A"), new("B") { Detuning = pair.Detuning }], [link]);
        var simulation = (Lab with { Stimulus = null, Seed = seed })
            .Run(model, Rig with { Ensemble = ensemble, Observed = [.. Rig.Observed.Take(1)] });
        Phase[] phases = [.. simulation.Recording.Channels.Select(new AutomaticPhase().Estimate)];
        var coupling = new BayesianCoupling { Seed = seed }.Fit(phases).Between("A", "B");
        double[] origins = Array.ConvertAll(phases, phase => Angle.Align(phase.Waveform!, simulation.Waveform).Shift);
        var truth = simulation.Network.Links[0].Gamma;
        return Judged(coupling.Verdict, coupling.Reason, coupling.Link.Gamma, origins[1] - origins[0],
            truth.Moved(truth.Count, 0, offset: -truth.Mean));
    }

    private sealed record Outcome(RoundTripLimit Limit, string Remark, PeriodicCurve? Curve = null, PeriodicCurve? Truth = null);
}
