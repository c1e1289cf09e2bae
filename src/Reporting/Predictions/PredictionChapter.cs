using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Predictions;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Page;

namespace PhaseFit.Reporting.Predictions;

/// <summary>What a prediction is about.</summary>
/// <param name="Question">As the command line spells it.</param>
/// <param name="Name">Such as "fitzhugh-nagumo" or "V2".</param>
/// <param name="Input">In words, such as "a sine of amplitude 0.1 mA".</param>
/// <param name="IsFull">Whether the full equations were simulated.</param>
/// <param name="IsDoubtful">Whether any warning bears on the prediction.</param>
internal sealed record Topic(string Question, string Name, string Input, bool IsFull, bool IsDoubtful);

/// <summary>What the answers to the four questions share: their numbers beside the simulated ones, and their states.</summary>
internal abstract class PredictionChapter(Topic topic) : Chapter
{
    protected Topic Topic => topic;

    /// <summary>"the full equations" or "the phase model".</summary>
    protected string Simulated => Dynamics(topic.IsFull);

    protected abstract IEnumerable<Row> Rows { get; }

    protected virtual IReadOnlyList<LockedState> States => [];

    public override Result AddTo(Result result, int grid) => result with
    {
        Prediction = new(topic.Question, topic.Name, topic.IsFull, Rows.ToDictionary(row => row.Key, row => row.Quantity), States),
    };

    public override IEnumerable<Section> Sections()
    {
        List<Block> numbers =
        [
            new Grid(["", "Predicted", $"Simulated on {Simulated}"], [.. Rows.Select(row => new[]
            {
                row.Label, Plots.Text(row.Quantity.Predicted, digits: 4), row.Quantity.Simulated is { } found ? Plots.Text(found, digits: 4) : "",
            })]),
        ];
        if (States.Count > 0)
            numbers.Add(StateGrid(States));
        if (Rows.Any(row => row.Quantity.Predicted.Lower < row.Quantity.Predicted.Upper))
            numbers.Add(new Paragraph("A prediction's bracket is its 95% interval, from the fitted curve's posterior; ω is taken as exact."));
        return Details().Prepend(new("The numbers", numbers));
    }

    public static Grid StateGrid(IReadOnlyList<LockedState> states) => new(
        ["State (rad)", "Stability", "Slope", "Basin", "Share of the posterior"],
        [.. states.Select(state => new[]
        {
            Plots.Text(state.Phase), state.IsStable ? "Stable" : "Unstable", Number(state.Slope),
            state.Basin is > 0 and { } basin ? Percent(basin) : "", state.Phase.Lower < state.Phase.Upper ? Percent(state.Chance) : "",
        })]);

    /// <summary>"0 and 3.14 rad", for the stable states; empty where there is none.</summary>
    public static string StablePhases(IReadOnlyList<LockedState> states) =>
        Listed([.. states.Where(state => state.IsStable).Select(state => Plots.Text(state.Phase, "rad"))]);

    protected static string Dynamics(bool isFull) => isFull ? "the full equations" : "the phase model";

    /// <summary>The simulated phase nearest to the strongest stable state, beside that state; nothing where there is none.</summary>
    protected IEnumerable<Row> LockedPhase(IEnumerable<double> ends) => States.Where(state => state.IsStable)
        .OrderByDescending(state => state.Basin ?? -state.Slope).Take(1).Select(state => new Row(
            "lockedPhase", "Locked phase (rad)", state.Phase, state.Phase.Value + ends.Where(double.IsFinite)
                .Select(end => Angle.WrapSigned(end - state.Phase.Value)).DefaultIfEmpty(double.NaN).MinBy(Math.Abs)));

    protected abstract IEnumerable<Section> Details();

    protected Answer Answer(string headline, string detail, Figure figure, params Fact[] facts) => topic.IsDoubtful
        ? new(Tone.Doubt, "Predicted, with doubts", headline, detail, figure, facts)
        : new(Tone.Finding, "Predicted", headline, detail, figure, facts);

    /// <summary>One number: its key in the result and its label on the page. A simulated NaN was not simulated.</summary>
    protected sealed class Row(string key, string label, Interval predicted, Interval simulated)
    {
        public Row(string key, string label, Interval predicted, double simulated = double.NaN)
            : this(key, label, predicted, Interval.WithMargin(simulated, 0))
        {
        }

        public string Key => key;

        public string Label => label;

        public Quantity Quantity => new(predicted, double.IsFinite(simulated.Value) ? simulated : null);
    }
}
