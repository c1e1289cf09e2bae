using System.Numerics.Tensors;
using PhaseFit.Forward.Algebra;
using PhaseFit.Forward.Equations;
using PhaseFit.Forward.Integration;

namespace PhaseFit.Forward.Patterns;

/// <summary>∂X/∂t = F(X, r) + D ∇²X on a lattice, and its adjoint. Only one thread may evaluate them.</summary>
internal sealed class Medium
{
    /// <summary>The fields that a reduction holds at once: the frames of the pattern and of Z, and working space.</summary>
    private const int FieldsHeld = 2 * PatternSearch.FewestFrames + 60;

    private const double MemoryShare = 0.5;
    private const int FewestCells = 3, MostVariables = 16;

    /// <summary>
    /// Step × fastest rate: the Runge-Kutta method turns unstable at 2.78, and follows the kinetics well at 0.5.
    /// </summary>
    private const double Stable = 2.4, Accurate = 0.5;

    private readonly FieldKernel _kinetics, _adjoint, _jacobian;
    private readonly double[] _diffusion, _slopes;
    private readonly double[]?[] _walls;
    private readonly double[][] _coordinates;

    /// <exception cref="InputException">The domain makes no sense, or cannot fit in memory.</exception>
    public Medium(OdeModel model)
    {
        var (file, graph, count) = (model.File, new Graph(), model.Variables.Count);
        if (file.Resets is [var reset, ..])
            throw reset.Condition.Place.Unsupported("A reset in a medium", "Use a smooth model of the reset.");
        if (count > MostVariables)
            throw new InputException(Invariant($"A medium may have {MostVariables} variables at most."));
        var binder = new Binder(file, model.ParameterValues, graph);
        (Variables, WantedStep) = ([.. model.Variables], file.Step > 0 ? file.Step : null);
        RequireMemory(model);
        Lattice = new([.. file.Axes.Select(axis => AxisOf(axis, binder))]);
        _coordinates = Lattice.Coordinates();
        _diffusion = new double[count];
        foreach (var given in file.Diffusion)
        {
            if (!ReferenceEquals(given, file.Diffusion.Find(other => Names.Same(other.Name, given.Name))))
                throw given.Place.Error($"'{given.Name}' already has a diffusion coefficient. Keep one.");
            double value = binder.Constant(given.Formula!);
            _diffusion[file.VariableIndex(given, "Only a variable can diffuse.")] =
                value >= 0 ? value : throw given.Place.Error("A diffusion coefficient cannot be negative.");
        }

        Term[] rates = binder.BindFile(), slopes = Derivatives.Jacobian(graph, rates, count);
        Term[] transposed = [.. rates.Select((_, j) => Enumerable.Range(0, count)
            .Select(i => graph.Multiply(slopes[i * count + j], graph.Variable(count + i))).Aggregate(graph.Add))];
        (_kinetics, _adjoint, _jacobian, _slopes) =
            (KernelOf(rates), KernelOf(transposed), KernelOf(slopes), new double[count * Size]);

        // A start that was given by name replaces the file's shape, but not its walls.
        var fileStart = file.StartingState();
        Term[] shapes = [.. Variables.Select((name, i) =>
            file.StartFormulas.TryGetValue(name, out var shape) ? Shape(binder, shape) : graph.Constant(fileStart[i]))];
        Term[] start = [.. shapes.Select((shape, i) => model.GivenStarts.Contains(i) ? graph.Constant(model.Start[i]) : shape)];
        Start = Evaluated(start, _coordinates);
        _walls = [.. Lattice.Axes.Select((_, k) => Walls(shapes, k))];
        Point = PointOf(file, binder);
    }

    /// <inheritdoc cref="AdjointMethod.WorkLimit"/>
    public double WorkLimit { get; init; } = 1;

    public string[] Variables { get; }

    public Lattice Lattice { get; }

    public int Size => Variables.Length * Lattice.Cells;

    public double[] Start { get; }

    /// <summary>Where the file wants the pattern read; null where it does not say.</summary>
    public double[]? Point { get; }

    /// <summary>The file's <c>@ dt</c>.</summary>
    public double? WantedStep { get; }

    public FieldKernel KernelOf(Term[] terms) => new(terms, Variables.Length, _coordinates);

    /// <summary>Where one variable lies in a field.</summary>
    public Range Part(int variable) => (variable * Lattice.Cells)..((variable + 1) * Lattice.Cells);

    public void Rates(ReadOnlySpan<double> state, Span<double> rates)
    {
        _kinetics.Evaluate(state, [], rates);
        Diffuse(state, rates);
        foreach (double[]? wall in _walls)
        {
            if (wall is not null)
                TensorPrimitives.Add(rates, wall, rates);
        }
    }

    /// <summary>
    /// What the stencil along one direction adds to the true rates: D (h²/12) δ⁴X. A fixed wall is off by (h²/8) ∂²X, of which
    /// the odd image of δ²X holds two thirds.
    /// </summary>
    public double[] Excess(double[] state, int axis)
    {
        double[] flow = [.. _walls[axis] ?? new double[Size]], excess = new double[Size];
        var along = Lattice.Axes[axis];
        for (int i = 0; i < Variables.Length; i++)
        {
            double rate = _diffusion[i] / (along.Spacing * along.Spacing);
            Lattice.AddDifference(axis, rate, state.AsSpan(Part(i)), flow.AsSpan(Part(i)));
            Lattice.AddDifference(axis, 1.0 / 12, flow.AsSpan(Part(i)), excess.AsSpan(Part(i)));
        }

        for (int at = 0; at < Size && along.Boundary == Boundary.Fixed; at++)
            excess[at] -= Lattice.IndexAlong(axis, at % Lattice.Cells) % (along.Cells - 1) == 0 ? flow[at] / 12 : 0;
        return excess;
    }

    public double[] RatesAt(double[] state)
    {
        var rates = new double[Size];
        Rates(state, rates);
        return rates;
    }

    /// <summary>Z's rate in backward time, JᵀZ + D ∇²Z.</summary>
    public void AdjointRates(ReadOnlySpan<double> state, ReadOnlySpan<double> z, Span<double> rates)
    {
        _adjoint.Evaluate(state, z, rates);
        Diffuse(z, rates);
    }

    /// <summary>The longest step that diffusion alone leaves stable.</summary>
    public double DiffusionStep => Stable / (_diffusion.Max() * Lattice.Stiffness);

    /// <summary>The longest step that is stable at a state, and the one to take there.</summary>
    public (double Stable, double Chosen) Steps(double[] state)
    {
        _jacobian.Evaluate(state, [], _slopes);
        Span<double> local = stackalloc double[Variables.Length * Variables.Length];
        double fastest = 0;
        for (int cell = 0; cell < Lattice.Cells; cell++)
        {
            for (int k = 0; k < local.Length; k++)
                local[k] = _slopes[k * Lattice.Cells + cell];
            fastest = Math.Max(fastest, OdeSystem.FastestRate(local, Variables.Length));
        }

        double stable = Stable / (fastest + Stable / DiffusionStep);
        return (stable, Math.Min(stable, WantedStep ?? Accurate / fastest));
    }

    /// <exception cref="InputException">The reductions of these models cannot fit in memory together.</exception>
    public static void RequireMemory(params OdeModel[] models)
    {
        double[] values = [.. models.Where(model => model.File.Axes.Count > 0).Select(model => model.File.Axes
            .Select(axis => new Binder(model.File, model.ParameterValues, new()).Constant(axis.Cells))
            .Aggregate((double)model.Variables.Count, (product, cells) => product * cells))];
        double bytes = values.Sum() * FieldsHeld * sizeof(double);
        double allowed = MemoryShare * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (bytes > allowed || Array.Exists(values, count => count * MostVariables > Array.MaxLength))
        {
            throw new InputException(
                Invariant($"This grid needs {bytes / 1e9} GB of memory, and may have {allowed / 1e9} GB. Use fewer cells."));
        }
    }

    private static Axis AxisOf(AxisSyntax axis, Binder binder)
    {
        var (from, to, cells) = (binder.Constant(axis.From), binder.Constant(axis.To), binder.Constant(axis.Cells));
        return cells >= FewestCells && double.IsInteger(cells) && from < to
            ? new(axis.Name, from, to, (int)cells, axis.Boundary)
            : throw axis.From.Place.Error(Invariant($"Give ends that rise, and a whole number of cells from {FewestCells}."));
    }

    private double[]? PointOf(OdeFile file, Binder binder) => file.Axes.TrueForAll(axis => axis.At is null) ? null :
    [
        .. file.Axes.Zip(Lattice.Axes, (given, axis) =>
            given.At is null ? throw given.From.Place.Error("The other direction has 'at'. Give this one its position too.")
            : binder.Constant(given.At) is var position && position >= axis.From && position <= axis.To ? position
            : throw given.At.Place.Error(Invariant($"This is outside the medium. Keep it from {axis.From} to {axis.To}."))),
    ];

    private Term Shape(Binder binder, Syntax formula) => binder.Bind(formula) is var shape
        && Term.Closure([shape]).Exists(part => part.Operation == Operation.Variable && part.Value < Variables.Length)
        ? throw formula.Place.Error("A starting shape may depend on the position and on parameters, but not on a variable.")
        : shape;

    private double[] Evaluated(Term[] shapes, double[][] coordinates)
    {
        var values = new double[Size];
        new FieldKernel(shapes, Variables.Length, coordinates).Evaluate([], [], values);
        return Array.TrueForAll(values, double.IsFinite)
            ? values
            : throw new InputException("A starting shape is undefined somewhere. Check its divisions, roots and logarithms.");
    }

    /// <summary>Beyond a wall at the value w stands 2w less the cell's own value. The Laplacian has the second part.</summary>
    private double[]? Walls(Term[] shapes, int k)
    {
        if (Lattice.Axes[k] is not { Boundary: Boundary.Fixed } axis)
            return null;
        var source = new double[Size];
        foreach (var (edge, position) in new[] { (0, axis.From), (axis.Cells - 1, axis.To) })
        {
            double[][] wall = [.. _coordinates];
            wall[k] = Array.ConvertAll(wall[k], _ => position);
            double[] values = Evaluated(shapes, wall);
            foreach (int at in Enumerable.Range(0, Size).Where(at => Lattice.IndexAlong(k, at % Lattice.Cells) == edge))
                source[at] = 2 * values[at] * _diffusion[at / Lattice.Cells] / (axis.Spacing * axis.Spacing);
        }

        return source;
    }

    private void Diffuse(ReadOnlySpan<double> field, Span<double> rates)
    {
        for (int i = 0; i < _diffusion.Length; i++)
        {
            if (_diffusion[i] > 0)
                Lattice.AddLaplacian(_diffusion[i], field[Part(i)], rates[Part(i)]);
        }
    }
}
