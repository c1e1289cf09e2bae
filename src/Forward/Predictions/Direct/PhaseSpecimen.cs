using System.Runtime.CompilerServices;
using PhaseFit.Core.Numerics;
using PhaseFit.Forward.Predictions.Theory;

namespace PhaseFit.Forward.Predictions.Direct;

/// <summary>
/// θ′ = ω + Z(θ)·I without averaging. Z is linear in each cell of its grid, so the solution there is an exponential. Fixed steps
/// would miss what a jump of Z does to neighbouring phases.
/// </summary>
internal sealed class PhaseSpecimen(PhaseModel model, MeasuredShift? measured = null) : Specimen
{
    /// <summary>Below this, three terms of the series for a logarithm or an exponential are good to 1e-9.</summary>
    private const double Small = 2e-3;

    private readonly ShiftTable? _measured = measured is null ? null : ShiftTable.Of(measured.Shift);
    private double _phase;

    private KickedPhase Kicked => field ??= new(model.Z);

    public override double Phase() => _phase;

    public override void Reset(double phase) => _phase = phase;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Hold(double duration, double level)
    {
        if (level == 0)
        {
            _phase += model.Omega * duration;
            return;
        }

        // Positions are in cells, and speeds in cells a second.
        var z = model.Z.Value.AsSpan();
        double perRadian = z.Length / Math.Tau, start = Angle.Wrap(_phase) * perRadian, position = start;
        double free = perRadian * model.Omega, gain = perRadian * level, speed = free + gain * model.Z.At(_phase);
        int direction = speed < 0 ? -1 : 1, edge = (int)position + (speed < 0 ? 0 : 1);
        for (int node = edge % z.Length; ; edge += direction)
        {
            double ahead = free + gain * z[node], distance = edge - position;
            double time = ahead * speed > 0 ? Transit(distance, speed, ahead) : double.PositiveInfinity;
            if (time >= duration)
            {
                double growth = distance == 0 ? 0 : (ahead - speed) / distance * duration;
                position += speed * duration * (Math.Abs(growth) < Small
                    ? 1 + growth / 2 + growth * growth / 6
                    : (Math.Exp(growth) - 1) / growth);
                break;
            }

            duration -= time;
            position = edge;
            speed = ahead;
            node += direction;
            node = node == z.Length ? 0 : node < 0 ? z.Length - 1 : node;
        }

        _phase += (position - start) / perRadian;
    }

    public override void Kick(double size) => _phase += _measured?.At(_phase) ?? Kicked.Shift(_phase, size);

    public override bool TryApproach(Specimen twin, double factor)
    {
        _phase = twin.Phase() + factor * Angle.WrapSigned(_phase - twin.Phase());
        return true;
    }

    /// <summary>The time over a distance along which the speed changes linearly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Transit(double distance, double from, double to)
    {
        double inverse = 1 / (from + to), contrast = (to - from) * inverse;
        return Math.Abs(contrast) < Small
            ? 2 * distance * inverse * (1 + contrast * contrast / 3)
            : distance * Math.Log(to / from) / (to - from);
    }
}
