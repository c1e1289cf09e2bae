namespace PhaseFit.Forward.Integration;

/// <summary>
/// Follows a solution with adaptive steps, changing between the explicit and the stiff method as the solution asks. The stiff
/// method's memory is taken at the first change; no step allocates.
/// </summary>
internal sealed class Solver : IIntegrator
{
    private const int StepsBetweenChecks = 25;

    /// <summary>Step × fastest rate. Accuracy alone keeps it below 1; the explicit method turns unstable near 6.</summary>
    private const double StiffAbove = 2.5, EasyBelow = 1.5;

    /// <summary>
    /// At a tight tolerance a fast mode holds the explicit steps well below that. It shows in rates that change, within a step,
    /// by a small share of what the fastest mode would.
    /// </summary>
    private const double HeldAbove = 0.4, SlowShare = 0.02;

    private const double Safety = 0.85, LeastFactor = 0.2, MostFactor = 4;

    /// <summary>As a share of the time: a few units in its last place.</summary>
    private const double ShortestStep = 1e-15;

    /// <summary>A shortest step may cross a kink with this many tolerances of error, since no shorter one exists.</summary>
    private const double KinkAllowance = 1e4;

    private readonly OdeSystem _system;
    private readonly Tolerance _tolerance;
    private readonly DormandPrince _explicit;
    private readonly double[] _before, _jacobian;
    private Radau? _implicit;
    private Stepper _method, _lastMethod;
    private double _nextStep, _timeBefore;
    private int _sinceCheck;

    public Solver(OdeSystem system, Tolerance tolerance)
    {
        (_system, _tolerance) = (system, tolerance);
        _method = _lastMethod = _explicit = new(system, tolerance);
        (State, Rates, _before) = (new double[system.Dimension], new double[system.Dimension], new double[system.Dimension]);
        _jacobian = new double[system.Block * system.Block];
    }

    public double Time { get; private set; }

    public double[] State { get; }

    public double[] Rates { get; }

    /// <summary>The state before the last step.</summary>
    public ReadOnlySpan<double> Before => _before;

    public double Work => _explicit.Work + (_implicit?.Work ?? 0);

    public bool WasStiff => _implicit is not null;

    /// <summary>Starts afresh: what follows does not depend on what went before.</summary>
    public void Start(double time, ReadOnlySpan<double> state)
    {
        state.CopyTo(State);
        (Time, _method, _sinceCheck) = (time, _explicit, 0);
        _implicit?.Forget();
        _system.Rates(Time, State, Rates);
        double fastest = 0;
        for (int i = 0; i < State.Length; i++)
            fastest = Math.Max(fastest, Math.Abs(Rates[i]) / (Math.Abs(State[i]) + _tolerance.Floors[i]));
        _nextStep = fastest > 1e-6 ? 0.1 / fastest : 1;
    }

    /// <summary>
    /// Goes on with the same method and step after the equations have changed abruptly. The clock restarts at 0.
    /// </summary>
    public void Resume()
    {
        _implicit?.Forget();
        _system.Rates(Time = 0, State, Rates);
    }

    public bool Kick(int variable, double size)
    {
        State[variable] += size;
        Start(Time, State);
        return true;
    }

    /// <summary>Takes one step, to the limit at most. False where no step is short enough.</summary>
    public bool Step(double limit = double.PositiveInfinity)
    {
        double shortest = Math.Max(ShortestStep * Math.Abs(Time), 1e-100), mostFactor = MostFactor;
        while (true)
        {
            double wanted = Math.Max(_nextStep, shortest), end = Math.Min(Time + wanted, limit), step = end - Time;
            double error = _method.Attempt(Time, State, Rates, step);
            double factor = double.IsFinite(error) ? Safety * Math.Pow(error, -1.0 / _method.ErrorOrder) : 2 * LeastFactor;
            _nextStep = step * Math.Clamp(factor, LeastFactor, mostFactor);
            if (error <= (wanted <= shortest ? KinkAllowance : 1))
            {
                if (end == limit && factor >= 1)
                    _nextStep = Math.Max(_nextStep, wanted);
                Accept(end);
                return true;
            }

            if (wanted <= shortest || !(step > 0))
                return false;
            mostFactor = 1;
        }
    }

    /// <summary>Steps to a time. False where that fails or takes more than so many steps.</summary>
    public bool Advance(double end, long mostSteps)
    {
        for (long taken = 0; Time < end; taken++)
        {
            if (taken == mostSteps || !Step(end))
                return false;
        }

        return true;
    }

    /// <summary>The last step's dense output, valid until the next step.</summary>
    public StepCurve Curve() => _lastMethod.Interpolate(_timeBefore, _before, Time - _timeBefore);

    private void Accept(double end)
    {
        State.CopyTo(_before, 0);
        _method.End.CopyTo(State, 0);
        (_timeBefore, Time, _lastMethod) = (Time, end, _method);
        if (++_sinceCheck == StepsBetweenChecks)
            ChooseMethod();
        _lastMethod.EndRates.CopyTo(Rates, 0);
    }

    private void ChooseMethod()
    {
        _sinceCheck = 0;
        _system.Jacobian(Time, State, _jacobian);
        double stiffness = (Time - _timeBefore) * OdeSystem.FastestRate(_jacobian, _system.Block);
        bool isHeld = stiffness > HeldAbove && ChangeOfRates() < SlowShare * stiffness;
        if ((stiffness > StiffAbove || isHeld) && double.IsFinite(stiffness))
            _method = _implicit ??= new(_system, _tolerance);
        else if (!(stiffness > EasyBelow))
            _method = _explicit;
    }

    /// <summary>Over the last step, as a share of the rates. Each counts in its variable's tolerance.</summary>
    private double ChangeOfRates()
    {
        double change = 0, size = 0;
        for (int i = 0; i < State.Length; i++)
        {
            double unit = _tolerance.Of(i, _before[i], State[i]);
            change += Math.Abs(_method.EndRates[i] - Rates[i]) / unit;
            size += Math.Abs(Rates[i]) / unit;
        }

        return change / size;
    }
}
