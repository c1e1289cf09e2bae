using System.Numerics;
using System.Runtime.CompilerServices;

namespace PhaseFit.Ingest.Sources;

/// <summary>
/// Follows a stream of times in constant memory, to tell whether they are an even grid up to their rounding.
/// The points (index, time) fit in a straight band exactly if the corners of their convex hull do.
/// </summary>
internal sealed class TimeGrid
{
    /// <summary>Jitter up to this share of a step still counts as even: it covers times stored in single precision.</summary>
    private const double Jitter = 0.01;

    private const int StepsKept = 1000;

    private readonly List<double> _firstSteps = [];
    private readonly Hull _above = new(side: 1);
    private readonly Hull _below = new(side: -1);

    public long Count { get; private set; }

    public double First { get; private set; }

    public double Last { get; private set; }

    /// <summary>How many times equal the one before.</summary>
    public long Repeats { get; private set; }

    /// <summary>The shortest step above zero.</summary>
    public double ShortestStep { get; private set; } = double.PositiveInfinity;

    public double LongestStep { get; private set; }

    public double MeanStep => (Last - First) / (Count - 1);

    public IReadOnlyList<double> FirstSteps => _firstSteps;

    /// <summary>Moves each run of equal times apart, towards the next time, so that all rise.</summary>
    public static void SpreadRepeats(Span<double> times)
    {
        // Twice the mean step at most, so that a run is not smeared over a gap that follows it.
        double meanStep = (times[^1] - times[0]) / (times.Length - 1);
        for (int start = 0, end = 1; start < times.Length; start = end++)
        {
            while (end < times.Length && times[end] == times[start])
                end++;
            double step = end < times.Length ? Math.Min((times[end] - times[start]) / (end - start), 2 * meanStep) : meanStep;
            for (int i = start + 1; i < end; i++)
                times[i] = times[start] + (i - start) * step;
        }

        for (int i = 1; i < times.Length; i++)
            times[i] = Math.Max(times[i], Math.BitIncrement(times[i - 1]));
    }

    public void Add(double time)
    {
        double step = time - Last;
        if (Count is > 0 and <= StepsKept)
            _firstSteps.Add(step);
        if (Count == 0)
            First = time;
        else if (step == 0)
            Repeats++;
        else
            (ShortestStep, LongestStep) = (double.MinNative(ShortestStep, step), double.MaxNative(LongestStep, step));
        _above.Add(Count, time - First);
        _below.Add(Count++, time - First);
        Last = time;
    }

    /// <summary>Adds many times at once, or none if one of them is below the one before.</summary>
    /// <param name="times">Finite.</param>
    /// <param name="afterLongestStep">The one that ends a new longest step; −1 if none does.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryAdd(ReadOnlySpan<double> times, out int afterLongestStep)
    {
        var (last, shortest, longest, repeats) = (Count == 0 ? times[0] : Last, ShortestStep, LongestStep, Repeats);
        afterLongestStep = -1;
        for (int i = Count == 0 ? 1 : 0; i < times.Length; last = times[i++])
        {
            double step = times[i] - last;
            if (step >= shortest && step <= longest)
                continue;
            if (step < 0)
                return false;
            if (step > longest)
                (longest, afterLongestStep) = (step, i);
            (shortest, repeats) = step == 0 ? (shortest, repeats + 1) : (Math.Min(shortest, step), repeats);
        }

        for (int i = Count == 0 ? 1 : 0; i < times.Length && _firstSteps.Count < StepsKept; i++)
            _firstSteps.Add(times[i] - (i == 0 ? Last : times[i - 1]));
        First = Count == 0 ? times[0] : First;
        _above.AddAll(Count, times, First);
        _below.AddAll(Count, times, First);
        (Count, Last, ShortestStep, LongestStep, Repeats) = (Count + times.Length, last, shortest, longest, repeats);
        return true;
    }

    /// <summary>Whether an even grid, rounded to multiples of <paramref name="resolution"/>, could give these times.</summary>
    public bool IsEven(double resolution)
    {
        // A rare double step is far likelier a lost row than the rounding of an odd rate.
        bool lostRows = Repeats == 0 && LongestStep > 1.9 * ShortestStep && (MeanStep < 1.02 * ShortestStep || Count < 50);
        double largest = Math.Max(Math.Abs(First), Math.Abs(Last));
        return !lostRows && StepWithin(resolution + Jitter * MeanStep + 4 * (Math.BitIncrement(largest) - largest)) is not null;
    }

    /// <summary>The step of the even grid that fits best; null unless all times fit in a band of this width round it.</summary>
    public double? StepWithin(double allowed)
    {
        if (_above.IsFull || _below.IsFull)
            return null;

        // The band's width is convex in its slope, so a ternary search finds the narrowest.
        double low = MeanStep - allowed / (Count - 1), high = MeanStep + allowed / (Count - 1);
        for (int i = 0; i < 60; i++)
        {
            double left = low + (high - low) / 3, right = high - (high - low) / 3;
            (low, high) = Width(left) < Width(right) ? (low, right) : (left, high);
        }

        return Width(low) <= allowed ? low : null;
    }

    private double Width(double slope) => _above.Reach(slope) + _below.Reach(slope);

    /// <summary>One side of a convex hull, by Andrew's monotone chain. Points along a line leave few corners.</summary>
    private sealed class Hull(int side)
    {
        private const int MostCorners = 512;

        private readonly double[] _x = new double[MostCorners];
        private readonly double[] _y = new double[MostCorners];
        private int _count;

        public bool IsFull => _count == MostCorners;

        public void Add(double x, double y)
        {
            if (IsFull)
                return;
            y *= side;
            int n = _count;
            while (n >= 2 && (_y[n - 1] - _y[n - 2]) * (x - _x[n - 1]) <= (y - _y[n - 1]) * (_x[n - 1] - _x[n - 2]))
                n--;
            (_x[n], _y[n], _count) = (x, y, n + 1);
        }

        /// <summary>
        /// Adds the points (x + i, times[i] − origin). A corner lies further out from their chord than all points on one side of
        /// it, and few points do.
        /// </summary>
        public void AddAll(long x, ReadOnlySpan<double> times, double origin)
        {
            List<int> rising = Records(times, 0, times.Length, 1), falling = Records(times, times.Length - 1, rising[^1], -1);
            falling.Reverse();
            foreach (int i in rising.Concat(falling))
                Add(x + i, times[i] - origin);
        }

        /// <summary>How far this side reaches beyond the line of a slope through the origin.</summary>
        public double Reach(double slope)
        {
            double reach = double.NegativeInfinity;
            for (int i = 0; i < _count; i++)
                reach = Math.Max(reach, _y[i] - side * slope * _x[i]);
            return reach;
        }

        /// <summary>On the way from one point up to another, those that lie further out than any before.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private List<int> Records(ReadOnlySpan<double> times, int from, int to, int direction)
        {
            List<int> records = [];
            double start = times[0], sign = side, slope = (times[^1] - start) / Math.Max(1, times.Length - 1);
            int lanes = Vector<double>.Count, i = from;
            for (double record = double.NegativeInfinity; i != to; i += direction)
            {
                if (sign * (times[i] - start - slope * i) is var height && height > record)
                {
                    record = height;
                    records.Add(i);
                }

                for (; direction * (to - i) > lanes; i += direction * lanes)
                {
                    int next = direction > 0 ? i + 1 : i - lanes;
                    var rise = new Vector<double>(times[next..]) - new Vector<double>(start);
                    if (Vector.GreaterThanAny(sign * (rise - slope * Vector.CreateSequence<double>(next, 1)), new(record)))
                        break;
                }
            }

            return records;
        }
    }
}
