using PhaseFit.Core.Numerics;
using PhaseFit.Inference.Linear;
using PhaseFit.Inference.Links;
using PhaseFit.Inference.Sensitivity;

namespace PhaseFit.Inference.Product;

/// <summary>
/// The prior of a link that is a product Z·H plus free harmonics. Z and its transient have the prior of any response. The free
/// harmonics are absent with even odds, and Z may be as small as the detection limit, so the evidence weighs the two forms.
/// </summary>
internal sealed class ProductPrior : IPriorFamily
{
    private const double NoFreeHarmonics = 0.5;

    // A forcing shows Z's mean, and the harmonics that it lacks itself, only through the detuning. So no harmonic may have more
    // variance than the part of Z that is seen, and no jump more than would give it twice that.
    private const double MostJump = 4;

    // In an oscillator that charges and fires, Z keeps one sign while it charges, at about three times its variation.
    private const double Plateau = 9;

    // Nor can a slow transient be told from Z. Its variance falls off beyond this relaxation time in cycles, which limits the
    // displacement that builds up over many cycles.
    private const double UsualRelaxation = 0.4;

    private readonly ProductColumns _columns;
    private readonly ResponsePrior _response;
    private readonly LinkPrior _free;
    private readonly NormalEquations _unexplained;
    private readonly NormalEquations[] _spreads;
    private readonly double[] _ones;
    private readonly double _rest, _meanSquare;

    /// <param name="columns">The product's.</param>
    /// <param name="link">The equations of the harmonics.</param>
    /// <param name="likeness">As for <see cref="LinkPrior"/>.</param>
    public ProductPrior(ProductColumns columns, NormalEquations link, double[] likeness)
    {
        // With XᵀX = LLᵀ, the cycles amount to one row for each harmonic: b = L⁻¹Xᵀy = Lᵀc + noise.
        double[][] harmonics = columns.Harmonics();
        var flat = new RidgeFit(link);
        double[] seen = flat.Explained.ToArray();
        double[][] free = [.. Enumerable.Range(0, link.Columns).Select(j =>
            flat.Whiten([.. Enumerable.Range(0, link.Columns).Select(i => link.Entry(i, j))]))];
        double[][] all = [.. Enumerable.Range(0, columns.Count).Select(Mixed), .. free, seen];
        int count = all.Length - 1, size = seen.Length;
        _rest = flat.Misfit;
        Equations = NormalEquations.Of(count, link.Rows, (i, j) => Vectors.Dot(all[i], all[j]) + (j == count ? _rest : 0));

        _columns = columns;
        _response = new(columns, Equations);
        _meanSquare = new PriorScales(Equations, SensitivityBasis.FourierColumns(4)).Typical / 2;
        _free = new(link, likeness);
        _ones = [.. Enumerable.Repeat(1.0, size)];
        _unexplained = NormalEquations.Of(size, rows: 0, (i, j) => i < size ? 0 : j < size ? seen[j] : Vectors.Dot(seen, seen));
        _spreads = [.. all[..count].Select(w => NormalEquations.Of(size, rows: 0, (i, j) => i < size ? w[i] * w[j] : 0))];

        double[] Mixed(int column)
        {
            var sum = new double[seen.Length];
            for (int j = 0; j < free.Length; j++)
                Vectors.AddScaled(sum, harmonics[j][column], free[j]);
            return sum;
        }
    }

    /// <summary>In the product's columns, and then the free harmonics'.</summary>
    public NormalEquations Equations { get; }

    public int Hyperparameters => _free.Hyperparameters + _response.Hyperparameters;

    public void Fill(ReadOnlySpan<double> quantiles, Span<double> priorVariances)
    {
        var product = priorVariances[.._columns.Count];
        _response.Fill(quantiles[_free.Hyperparameters..], product);
        var basis = _columns.Basis;
        double shrinking = Math.Min(1, _meanSquare / product[1]);
        product[^1] = _columns.HasPlateau ? Plateau * _meanSquare : 0;
        product[0] = Math.Min(product[0], _meanSquare);
        for (int j = 1; j < basis.Columns; j++)
            product[j] = j < basis.FirstOfCut(0) ? shrinking * product[j] : Math.Min(product[j], MostJump * _meanSquare);
        for (int j = 0; j < _columns.Kernels.Count; j++)
        {
            double slowness = _columns.Kernels[j].Relaxation / UsualRelaxation;
            product[basis.Columns + j] /= 1 + slowness * slowness;
        }

        Span<double> free = stackalloc double[_free.Hyperparameters];
        quantiles[..free.Length].CopyTo(free);
        free[0] = (free[0] - NoFreeHarmonics) / (1 - NoFreeHarmonics);
        if (free[0] < 0)
            priorVariances[_columns.Count..].Clear();
        else
            _free.Fill(free, priorVariances[_columns.Count..]);
    }

    /// <summary>From the covariance I + Σ λ w wᵀ of the rows b, which are far fewer than the columns w.</summary>
    public double LogEvidence(NormalEquations equations, ReadOnlySpan<double> priorVariances)
    {
        const double Negligible = 1e-3;
        var covariance = _unexplained.Weighted(1);
        for (int j = 0; j < _spreads.Length; j++)
        {
            if (priorVariances[j] * equations.Diagonal(j) > Negligible)
                covariance.Add(_spreads[j], priorVariances[j]);
        }

        var (explained, logDeterminant) = RidgeFit.Assess(covariance, _ones, negligible: 0);
        return -0.5 * (logDeterminant + equations.Rows * Math.Log(_rest + Math.Max(0, covariance.SumOfSquares - explained)));
    }
}
