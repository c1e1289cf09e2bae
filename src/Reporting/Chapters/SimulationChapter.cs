using PhaseFit.Forward;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;
using PhaseFit.Reporting.Page;
using PhaseFit.Reporting.Tables;

namespace PhaseFit.Reporting.Chapters;

/// <summary>A simulated recording, and the truth that an analysis of it should find.</summary>
internal sealed class SimulationChapter(string model, Simulation simulation) : Chapter
{
    private const int CloseUpCycles = 8, MostLinksShown = 6;

    private IReadOnlyList<Signal> Channels => simulation.Recording.Channels;

    private NetworkModel Network => simulation.Network;

    private double Period => Math.Tau / Network.Nodes[0].Omega;

    public override Result AddTo(Result result, int grid) => result with
    {
        Simulation = new()
        {
            Model = model,
            StimulusStrength = simulation.StimulusStrength,
            NoiseStrength = simulation.NoiseStrength,
            Waveform = simulation.Waveform.Resample(grid),
            Z = simulation.Model?.Z.Resample(grid),
            Network = new(Network.Nodes, Network.Links.Select(link => link with { Gamma = link.Gamma.Resample(grid) })),
        },
    };

    public override IEnumerable<Answer> Answers()
    {
        var time = Channels[0].Time;
        string what = Network.Nodes.Count == 1 ? model : Invariant($"{Network.Nodes.Count} oscillators of {model}");
        double start = Math.Max(0, time.End / 2 - CloseUpCycles * Period / 2);
        yield return new(Tone.Finding, "Simulated",
            $"{ModelTables.RecordingName} holds {Counted((long)Math.Round(time.End / Period), "cycle")} of {what}.",
            $"Its channels are {Listed([.. Channels.Select(channel => channel.Name)])}, and one unit of the model's time is a "
                + $"second. 'phasefit analyze' reads it; the truth is in {Result.FileName}.",
            Traces("close-up", "A close-up from the middle", start, Math.Min(time.End, start + CloseUpCycles * Period)),
            [new("Period", TimeUnit.Second.Format(Period, 6)), new("Samples", Invariant($"{time.Count:N0}")),
                new("Rate", $"{Number(time.RateHz, 5)} Hz")]);
    }

    public override IEnumerable<Section> Sections()
    {
        yield return new("The simulated recording", [Traces("recording", "The whole recording", 0, Channels[0].Time.End)]);
        List<Block> truth = [];
        if (simulation.Model is { } driven)
        {
            truth.Add(new Figure("z", "The true Z", "For a weak input, above the first signal's waveform.", Scale.Phase,
                new Panel("Z (rad/(unit·s))", 150).Level(Scale.Phase, 0).Curve(driven.Z, Palette.Blue),
                new Panel(Channels[0].Name, 80).Curve(simulation.Waveform, Palette.Slate))
            { IsHalf = true });
        }

        foreach (var (i, link) in Network.Links.Take(MostLinksShown).Index())
        {
            truth.Add(
                new Figure("gamma" + Suffix(i, Network.Links.Count), link.Arrow, "The true Γ. A fit finds it less its mean.",
                Scale.Phase with { Title = $"{CheckedNetwork.Formula(link.Target, link.Source, link.Ratio)} (rad)" },
                new Panel("Γ (rad/s)", 248).Level(Scale.Phase, 0).Curve(link.Gamma, Palette.Blue))
                { IsHalf = true });
        }

        truth.Add(new Grid(["Oscillator", "ω (rad/s)", "Phase noise D (rad²/s)"],
            [.. Network.Nodes.Select(node => new[] { node.Name, Number(node.Omega, 6), Number(node.Diffusion) })]));
        yield return new("The truth", truth);
    }

    public override IEnumerable<OutputFile> Tables(int grid) => ModelTables.Of(simulation, grid);

    // The first few signals, and the last channel, which is the stimulus where there is one.
    private Figure Traces(string name, string title, double start, double end) => new(
        name, title, "It is simulated.", Scale.Time(TimeUnit.Second, start, end),
    [
        .. Channels.Take(MostShown - 1).Union([Channels[^1]]).Select(channel =>
        {
            bool isStimulus = simulation.StimulusStrength != 0 && channel == Channels[^1];
            var outline = new Outline(channel, start, end, TimeUnit.Second, isStimulus ? 0 : Period);
            var panel = new Panel(outline.Title, 110);
            outline.DrawOn(panel, isStimulus ? Palette.Vermilion : Palette.Blue);
            return panel;
        }),
    ]);
}
