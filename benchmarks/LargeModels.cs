namespace PhaseFit.Benchmarks;

/// <summary>Made-up models of 200 stiff variables with conserved totals, like published cardiac and circadian ones.</summary>
internal static class LargeModels
{
    /// <summary>A ten-state channel, sodium that settles in 5,000 beats, and calcium in 62 buffered shells.</summary>
    public const string Pacemaker = """
        par iapp=48, slow=2e-6, diffusion=40
        ica = 4*0.5*(1 + tanh((v + 1.2)/18))*(v - 120)
        ik = (8*w + 0.5*c9 + 0.2*ca0/(ca0 + 1))*(v + 84)
        pump = 10*na/(na + 20)
        v' = (iapp - ica - ik - 2*(v + 60) - pump)/20
        w' = cosh((v - 12)/34.8)*(0.5*(1 + tanh((v - 12)/17.4)) - w)/15
        na' = slow*(-0.1*ica - 3*pump)
        k' = -slow*(-0.1*ica - 3*pump)
        up = 200*exp(v/25)
        down = 100*exp(-v/25)
        f[1..9] = up*c[j-1] - down*c[j]
        c0' = -f1
        c[1..8]' = f[j] - f[j+1]
        c9' = f9
        b[0..61] = 100*ca[j]*free[j] - 50*bound[j]
        ca0' = -0.01*ica - 2*ca0 + diffusion*(ca1 - ca0) - b0
        ca[1..60]' = diffusion*(ca[j-1] - 2*ca[j] + ca[j+1]) - 0.1*ca[j] - b[j]
        ca61' = diffusion*(ca60 - ca61) - b61
        free[0..61]' = -b[j] + 0.05*(10 - free[j])
        bound[0..61]' = b[j] - 0.05*bound[j]
        init v=-20, w=0.1, na=5, k=140, c0=1
        init free[0..61]=10
        """;

    /// <summary>A repressor that matures in 97 steps. All share one enzyme, whose total makes the Jacobian dense.</summary>
    public const string Clock = """
        par kon=2000
        m' = a - 0.3*m
        p0' = m - kon*p0*e + 100*c0 - 0.05*p0
        p[1..96]' = 30*c[j-1] - kon*p[j]*e + 100*c[j] - 0.05*p[j]
        c[0..96]' = kon*p[j]*e - 130*c[j]
        r' = 30*c96 - 0.3*r - 1e4*r*a + 0.1*ra
        a' = -1e4*r*a + 0.4*ra
        ra' = 1e4*r*a - 0.4*ra
        e' = sum(0,96)of(130*shift(c0,i') - kon*shift(p0,i')*e)
        init a=0.1, e=2, m=0.1
        """;
}
