using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.FastTree;
using PhaseFit.Inference;
using PhaseFit.Inference.Links;

namespace PhaseFit.Validation.Checks;

/// <summary>
/// Can boosted trees, which assume no form, predict from the sources' phases what the model left over? They would find a harmonic
/// that was not fitted, or two sources that act only together.
/// </summary>
internal static class TreeCheck
{
    // Held-out trees explain under 1% of pure noise; the cycles alternate between the halves in runs, to keep slow noise apart.
    private const double NotableShare = 0.05;
    private const int RunLength = 25;

    public static Check Of(CouplingFit fit)
    {
        double[] shares = [.. fit.Diagnostics.Select(target => ExplainedShare(target, fit.Seed))];
        string[] missed = [.. fit.Model.Nodes.Index().Where(node => shares[node.Index] > NotableShare)
            .Select(node => $"{node.Item.Name} ({Percent(shares[node.Index])})")];
        string summary = missed.Length > 0
            ? $"Boosted trees predict part of what the model leaves over for {Listed(missed)}. The model misses structure, "
                + "such as two sources that act only together."
            : $"Boosted trees find nothing that the model missed: they explain at most {Percent(Math.Max(0, shares.Max()))} "
                + "of any target's held-out residuals.";
        return Check.Of(WarningKind.BoostedTrees, missed.Length > 0, summary) with
        {
            Figures = new Dictionary<string, double> { ["largestExplainedShare"] = shares.Max() },
        };
    }

    private static double ExplainedShare(TargetDiagnostics target, int seed)
    {
        // Floats suit the trees, and residuals are scaled to one so that their size does not matter.
        var known = target.Fit.Cycles.Index().Where(cycle => !double.IsNaN(cycle.Item.Residual)).ToList();
        double scale = Math.Sqrt(known.Average(cycle => cycle.Item.Residual * cycle.Item.Residual));
        Stroboscope[] views = [.. target.Sources.Values.Select(source => source.View)];
        Example[] examples = [.. known.Select(cycle => new Example
        {
            Label = (float)(cycle.Item.Residual / Math.Max(scale, double.Epsilon)),
            Features = Array.ConvertAll(views, view =>
                view[target.Cycles[cycle.Index]] is >= 0 and var phase ? (float)phase : -1),
        })];
        int run = Math.Clamp(examples.Length / 8, 1, RunLength);
        Example[][] halves = [.. Enumerable.Range(0, 2).Select(half => examples.Where((_, i) => i / run % 2 == half).ToArray())];

        var context = new MLContext(seed);
        var schema = SchemaDefinition.Create(typeof(Example));
        schema[nameof(Example.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, views.Length);
        var trainer = context.Regression.Trainers.FastTree(new FastTreeRegressionTrainer.Options
        {
            NumberOfTrees = 80,
            NumberOfLeaves = 16,
            LearningRate = 0.1,
            MinimumExampleCountPerLeaf = Math.Clamp(examples.Length / 16, 2, 15),
            NumberOfThreads = 1,
        });
        double error = Enumerable.Range(0, 2).Sum(half =>
        {
            var model = trainer.Fit(context.Data.LoadFromEnumerable(halves[half], schema));
            var scores = model.Transform(context.Data.LoadFromEnumerable(halves[1 - half], schema)).GetColumn<float>("Score");
            return scores.Zip(halves[1 - half], (score, example) => Math.Pow(score - example.Label, 2)).Sum();
        });
        return scale > 0 ? 1 - error / examples.Length : 0;
    }

    private sealed class Example
    {
        public float Label { get; init; }

        public required float[] Features { get; init; }
    }
}
