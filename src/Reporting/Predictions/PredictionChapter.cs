using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Predictions;
using PhaseFit.Forward.Predictions.Direct;
using PhaseFit.Reporting.Chapters;
using PhaseFit.Reporting.Figures;
using PhaseFit.Reporting.Output;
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
    /// <summary>A state that less of the posterior has is named with its chance.</summary>
    protected const double Sure = 0.95;

    protected Topic Topic => topic;

    /// <summary>"the full equations" or "the phase model".</summary>
    protected string Simulated => Dynamics(topic.IsFull);

    protected abstract IEnumerable<Row> Rows { get; }

    protected virtual IReadOnlyList<LockedState> States => [];

    protected virtual IReadOnlyList<ImpulseLock> Locks => [];

    public override Result AddTo(Result result, int grid) => result with
    {
        Prediction = new(topic.Question, topic.Name, topic.IsFull, Rows.ToDictionary(row => row.Key, row => row.Quantity), States)
        {
            Locks = Locks,
        },
    };

    public override IEnumerable<Section> Sections()
    {
        List<Block> numbers =
        [
            new Grid(["", "Predicted", $"Simulated on {Simulated}"], [.. Rows.Select(row => new[]
            {
                row.Label,
                Plots.Text(row.Quantity.Predicted, digits: row.Digits),
                row.Quantity.Simulated is { } found ? Plots.Text(found, digits: row.Digits) : "",
            })]),
        ];
        if (States.Count > 0)
            numbers.Add(StateGrid());
        if (Rows.Any(row => row.Quantity.Predicted.Lower < row.Quantity.Predicted.Upper))
        {
            numbers.Add(new Paragraph("A prediction's bracket is its 95% interval, from the fit's posterior. "
                + (topic.Question == "pair" ? "The frequencies are taken as exact." : "It includes the error of ω.")));
        }

        return Details().Prepend(new("The numbers", numbers));
    }

    /// <summary>"0 and 3.14 rad", for the stable states; empty where there is none.</summary>
    public static string StablePhases(IReadOnlyList<LockedState> states)
    {
        var stable = states.Where(state => state.IsStable).ToLookup(state => state.Chance >= Sure);
        string sure = Listed([.. stable[true].Select(state => Plots.Text(state.Phase, "rad"))]);
        var doubtful = stable[false].Select(state =>
            $"perhaps {Plots.Text(state.Phase, "rad")}, a state that exists with a chance of {Percent(state.Chance)}");
        return string.Join(", and ", doubtful.Prepend(sure).Where(part => part.Length > 0));
    }

    protected static string Dynamics(bool isFull) => isFull ? "the full equations" : "the phase model";

    /// <summary>
    /// The simulated phase nearest to the strongest stable state, beside that state; nothing where there is none.
    /// </summary>
    protected IEnumerable<Row> LockedPhase(IEnumerable<double> ends) => States.Where(state => state.IsStable)
        .OrderByDescending(state => state.Basin ?? -state.Slope).Take(1).Select(state => new Row(
            "lockedPhase", "Locked phase (rad)", state.Phase, state.Phase.Value + ends.Where(double.IsFinite)
                .Select(end => Angle.WrapSigned(end - state.Phase.Value)).DefaultIfEmpty(double.NaN).MinBy(Math.Abs)));

    protected abstract IEnumerable<Section> Details();

    protected Answer Answer(string headline, string detail, Figure figure, params Fact[] facts)
    {
        if (!topic.IsFull)
            detail += " Only the phase model was simulated, which cannot show where the oscillator departs from it.";
        return topic.IsDoubtful
            ? new(Tone.Doubt, "Predicted, with doubts", headline, detail, figure, facts)
            : new(Tone.Finding, "Predicted", headline, detail, figure, facts);
    }

    /// <summary>The start and the end of repeated trials under one random input.</summary>
    protected Section Trials(Raster raster)
    {
        return new("Trials under one and the same input",
        [
            Part("raster-start", "The first cycles", $"Each row is a trial of {Simulated}, marked at phase 0.", 0),
            Part("raster-end", "The last cycles", "Marks in line show trials that the input has brought together.",
                raster.Duration - raster.Window),
        ]);

        Figure Part(string name, string title, string caption, double from)
        {
            var marks = raster.Events.SelectMany((times, trial) => times
                .Where(time => time >= from && time < from + raster.Window)
                .SelectMany(time => new[] { (time, trial + 0.6), (time, trial + 1.4), (time, double.NaN) }));
            var rows = new Scale("", 0.4, raster.Events.Length + 0.6) { IsCount = true };
            return new(name, title, caption, Scale.Time(TimeUnit.Second, from, from + raster.Window),
                new Panel("Trial", Plots.Square) { FixedScale = rows }.Line(Plots.Points(marks), Palette.Vermilion, 1.5))
            { IsHalf = true };
        }
    }

    protected static OutputFile TableOf(Raster raster) => Plots.Table(
        "raster.csv", "trial,time_s", raster.Events.SelectMany((times, trial) => times.Select(time => (trial + 1.0, time))));

    // A column that says nothing is left out.
    private Grid StateGrid()
    {
        (string Title, Func<LockedState, string> Cell)[] columns =
        [
            ("State (rad)", state => Plots.Text(state.Phase)),
            ("Stability", state => state.IsStable ? "Stable" : "Unstable"),
            ("Slope", state => Number(state.Slope)),
            ("Basin", state => state.Basin is > 0 and { } basin ? Percent(basin) : ""),
            ("Share of the posterior", state => state.Phase.Lower < state.Phase.Upper ? Percent(state.Chance) : ""),
        ];
        columns = Array.FindAll(columns, column => States.Any(state => column.Cell(state).Length > 0));
        return new(
            Array.ConvertAll(columns, column => column.Title),
            [.. States.Select(state => Array.ConvertAll(columns, column => column.Cell(state)))]);
    }

    /// <summary>One number: its key in the result and its label on the page. A simulated NaN was not simulated.</summary>
    protected sealed class Row(string key, string label, Interval predicted, Interval simulated)
    {
        public Row(string key, string label, Interval predicted, double simulated = double.NaN)
            : this(key, label, predicted, Interval.WithMargin(simulated, 0))
        {
        }

        public int Digits { get; init; } = 3;

        public string Key => key;

        public string Label => label;

        public Quantity Quantity => new(predicted, double.IsFinite(simulated.Value) ? simulated : null);
    }
}
