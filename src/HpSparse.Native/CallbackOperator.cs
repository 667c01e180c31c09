using System.Numerics.Tensors;
using HpSparse.Native.Boundary;

namespace HpSparse.Native;

/// <summary>An <c>hpsparse_product</c> with its context.</summary>
internal readonly unsafe struct Product
{
    private readonly delegate* unmanaged<void*, void*, void*, int> _function;
    private readonly void* _context;
    private readonly string _name;

    public Product(void* function, void* context, [CallerArgumentExpression(nameof(function))] string name = "")
    {
        Require.NotNull(function, name);
        _function = (delegate* unmanaged<void*, void*, void*, int>)function;
        _context = context;
        _name = name;
    }

    public void Call<T>(ReadOnlySpan<T> input, Span<T> output)
        where T : unmanaged
    {
        fixed (T* from = input, to = output)
        {
            if (_function(_context, from, to) is not 0 and int code)
            {
                throw new CodedException(Error.Callback, $"The product {_name} returned {code}.");
            }
        }
    }
}

/// <summary>An operator whose products are the caller's.</summary>
internal sealed class CallbackOperator<T> : SensingOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A fast transform and its inverse lose a few roundings. Any more would spoil an exact fit.</summary>
    private const int Roundings = 16;

    private readonly Product _apply;
    private readonly Product _adjoint;

    public CallbackOperator(int rows, int columns, bool isComplex, Product apply, Product adjoint)
        : base(rows, columns)
    {
        _apply = apply;
        _adjoint = adjoint;
        IsComplex = isComplex;
        HasOrthonormalRows = KeepsRandomMeasurements();
    }

    public override bool IsComplex { get; }

    public override bool HasOrthonormalRows { get; }

    protected override void ApplyCore(ReadOnlySpan<T> x, Span<T> y, Span<T> scratch) => _apply.Call(x, y);

    protected override void ApplyAdjointCore(ReadOnlySpan<T> y, Span<T> x, Span<T> scratch) => _adjoint.Call(y, x);

    /// <summary>Whether AAᵀy = y for a random y, which holds only if AAᵀ = I.</summary>
    private bool KeepsRandomMeasurements()
    {
        var random = new Random(Seed: 1);
        T[] y = [.. Enumerable.Range(0, Rows).Select(_ => T.CreateTruncating(random.NextDouble() - 0.5))];
        T[] x = new T[Columns], image = new T[Rows];
        _adjoint.Call<T>(y, x);
        _apply.Call<T>(x, image);
        T rounding = T.BitIncrement(T.One) - T.One;
        return TensorPrimitives.Distance<T>(y, image) <= T.CreateTruncating(Roundings) * rounding * TensorPrimitives.Norm<T>(y);
    }
}
