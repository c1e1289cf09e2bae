using PhaseFit.Support;
using static PhaseFit.Forward.Tests.Known;

namespace PhaseFit.Forward.Tests;

public class ReaderTests
{
    /// <summary>The values are those that XPPAUT prints.</summary>
    [Theory]
    [InlineData("-2^2", -4, false)]
    [InlineData("2**3", 8, false)]
    [InlineData("8/2/2", 2, false)]
    [InlineData("2^3^2", 64, true)]
    [InlineData("2*3>4", 0, true)]
    [InlineData("1+2>2", 1, true)]
    [InlineData("3>2^2", 1, true)]
    [InlineData("-2>1", -1, true)]
    [InlineData("1+1&0", 1, true)]
    [InlineData("1|1+1", 2, true)]
    [InlineData("(1+2)>2", 1, false)]
    [InlineData("0&0|1", 1, false)]
    [InlineData("mod(-1,3)", 2, false)]
    [InlineData("heav(0)+sign(0)+flr(-1.5)", -1, false)]
    [InlineData("not(0)+log(exp(2))", 3, false)]
    [InlineData("if(0)then(1)else(2)+5", 7, false)]
    [InlineData("sum(1,3)of(i')*2", 12, false)]
    [InlineData("1e-1+.5+1.", 1.6, false)]
    public void Formulas_mean_what_they_do_in_XPPAUT_with_a_warning_where_that_is_unusual(
        string formula, double value, bool warns)
    {
        Assert.Equal(value, Rates("x'=" + formula)[0], 1e-14);
        Assert.Equal(warns, Model("x'=" + formula).Warnings.Any());
    }

    [Theory]
    [InlineData("p a=2 b=3, c = 4;dX/dT = A*b+c*x;x(0)=1;d;not read (", 10.0)]
    [InlineData("p = 3;i(v)=v*p;n'=i(n);i n=2", 6.0)]
    [InlineData("number k=2;!k2=k^2;x'=k2+\\\r;  1 # five;% comment;\" note;@ dt=.1 xp=x;b x-x';only x;set s {k=9}", 5.0)]
    [InlineData("x0'=0;x[1..2]'=x[j-1]*[j]+[j-2]^2;init x[0..1]=3", 0.0, 4.0, 6.0)]
    [InlineData("%[1..2];u[j]'=v[j];v[j]'=[j*3];%;v[1..2](0)=[j]", 1.0, 3.0, 2.0, 6.0)]
    [InlineData("x[0..1]'=sum(0,1)of(shift(x0,i')*(i'+[j]));init x0=1,x1=10", 10.0, 21.0)]
    [InlineData("table f % 3 0 2 t^2;x'=f(x);y'=f(3);z'=f(-1);init x=.5", 0.5, 7.0, -1.0)]
    [InlineData("par v=5;f(v)=2*v;x'=f(1)+v;aux P.E.=ran(t)", 7.0)]
    public void Files_are_read_as_people_write_them(string file, params double[] rates)
    {
        using var culture = new CultureScope();

        Assert.Equal(rates, Rates(file));
        Assert.Empty(Model(file).Warnings);
    }

    [Theory]
    [InlineData("par a=1/2;x'=a", 1, "xppaut-number")]
    [InlineData("par a=2;x'=x;x(0)=a", 0, "xppaut-number")]
    [InlineData("a=b+1;b=2;x'=a", 3, "fixed-order")]
    [InlineData("wiener w;x'=1+w", 1, "noise-ignored")]
    [InlineData("a=1;x'=a;init a=2", 1, "start-ignored")]
    [InlineData("par a=2,x(0)=1,b=3;x'=a+b+x", 5, "start-ignored")]
    [InlineData("> # quoted;x'=2", 2, "stray-line")]
    [InlineData("x'=2;+3", 2, "stray-line")]
    [InlineData("x'=2;end", 2, "stray-line")]
    [InlineData("here comes a=3;x'=2", 2, "stray-line")]
    [InlineData("par omega=2;x'=om ega*1 2", 24, "blank-in-name")]
    [InlineData("par on=5;x'=if(t<on)then(1)else(2)", 2, "step-in-time")]
    [InlineData("x'=3+heav(t-1)*heav(4-t/2)+sign(1-t)+min(t,7)", 9, "step-in-time")]
    public void Surprises_are_warned_of(string file, double rate, string code) =>
        Assert.Equal((rate, code), (Rates(file)[0], Model(file).Warnings.Single().Code));

    /// <summary>XPPAUT prints those of conv, sparse and mmult. The others are from the formulas in its manual.</summary>
    [Theory]
    [InlineData("conv(even,4,2,w,u0)", 32123, 43212, 34321)]
    [InlineData("conv(periodic,4,2,w,u0)", 32143, 43214, 14321)]
    [InlineData("conv(0,4,2,w,u0)", 32100, 43210, 4321)]
    [InlineData("sparse(3,2,m,c,u0)", 10, 22, 34)]
    [InlineData("mmult(2,3,m,u0)", 5, 11, 17)]
    [InlineData("fconv(0,4,2,w,u0,u1,f)", 32100 - 2 * 11100, 43210 - 3 * 11110, 4321 - 4 * 1111)]
    [InlineData("fsparse(3,2,m,c,u0,u1,f)", 10 - 2 * 3, 22 - 3 * 7, 34 - 4 * 11)]
    [InlineData("fmmult(2,3,m,u0,u1,f)", 5 - 2 * 3, 11 - 3 * 7, 17 - 4 * 11)]
    public void Special_sums_are_those_of_XPPAUT(string sum, double first, double second, double third) => Assert.Equal(
        [first, second, third],
        Rates("table w % 5 -2 2 10^(t+2);table m % 6 0 5 t+1;table c % 6 0 5 mod(2*t+1,4);f(a,b)=a-b;"
            + $"special k={sum};a[0..2]'=k([j]);u[0..3]'=0;init u0=1,u1=2,u2=3,u3=4")[..3]);

    [Fact]
    public void A_random_table_follows_its_seed_and_says_so()
    {
        const string Mean = "table w % 900 0 899 ran(4)+normal(1,.5);x'=sum(0,899)of(w(i'))/900;";

        Assert.Equal(3, Rates(Mean)[0], 0.15);
        Assert.Equal(Rates(Mean), Rates(Mean + "@ seed=1"));
        Assert.NotEqual(Rates(Mean), Rates(Mean + "@ seed=2"));
        Assert.Contains("seed 2", Model(Mean + "@ seed=2").Warnings.Single(warning => warning.Code == "random-table").Message);
    }

    [Fact]
    public void A_derived_parameter_follows_the_one_that_is_set() =>
        Assert.Equal([9], Model("par a=2;!b=a^2;x'=b").WithParameter("A", 3).Compile().RatesAt([0]));

    [Fact]
    public void A_table_comes_only_from_beside_the_model()
    {
        using var folder = new ScratchFolder();
        string outside = folder.Write("far.tab", "2\n0\n1\n5\n7\n");
        folder.Write("in/near.tab", "2\r\n0\r\n1\r\n5\r\n7\r\n");
        OdeModel Read(string table) => OdeModel.Read(folder.Write("in/model.ode", $"table f {table}\nx'=f(x)"));

        Assert.Equal([5.5], Read("near.tab").Compile().RatesAt([0.25]));
        Assert.All(["../far.tab", outside, "none.tab"],
            table => Assert.Contains("own folder", Assert.Throws<InputException>(() => Read(table)).Message));
    }

    [Theory]
    [InlineData("0.1*(x+40)/(1-exp(-(x+40)/10))")]
    [InlineData("-(.1*x+4)/(exp(-.1*(40+x))-1)")]
    [InlineData("1/(2-2*exp(-4-x/10))*(x+40)/5")]
    public void A_removable_singularity_is_smooth(string formula)
    {
        var field = Model("x'=" + formula).Compile();
        var slope = new double[1];

        foreach (double offset in new[] { 0, 1e-13, -1e-9, 1e-5 })
        {
            field.Jacobian(0, [offset - 40], slope);
            Assert.Equal(1 + offset / 20, field.RatesAt([offset - 40])[0], 1e-12);
            Assert.Equal(0.05 + offset / 600, slope[0], 1e-12);
        }
    }

    [Fact]
    public void Every_built_in_model_describes_itself_and_reads_cleanly()
    {
        Assert.Equal(15, OdeModel.BuiltInNames.Count);
        Assert.All(
            OdeModel.BuiltInNames.Select(OdeModel.BuiltIn), model => Assert.True(model is { Description: not "", Warnings: [] }));
    }
}
