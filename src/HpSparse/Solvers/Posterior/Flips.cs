using System.Numerics.Tensors;
using HpSparse.Kernels;
using HpSparse.Memory;

namespace HpSparse.Solvers.Posterior;

/// <summary>What each group would bring if it joined the support, for all of them in a few sweeps.</summary>
internal sealed class Flips(Model model, Gram gram, Support support, int width)
{
    private readonly Matrix<double> _vectors = new Matrix<double>(4, width).Padded;
    private readonly Matrix<double> _block = new(gram.Diagonals.Rows, gram.Diagonals.Rows + model.Signals);

    /// <summary>How far each group would lower the misfit; 0 for a member, and for one whose sign is ruled out.</summary>
    public Span<double> Gains()
    {
        Span<double> gains = Weigh()[..gram.Groups];
        if (model.IsNonNegative)
        {
            TensorPrimitives.CopySign(gains, Pulls()[..gains.Length], gains);
            Vectors<double>.Rectify(gains);
        }

        return ClearMembers(gains);
    }

    /// <summary>
    /// The logarithm of the rate at which each group flips: a member leaves at the rate 1, however good it is, and any other joins at
    /// its posterior odds. So the walk keeps the posterior (Stephens, 2000), and a member that is needed is as soon replaced by its
    /// best substitute as by itself.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public Span<double> LogRates(in Noise noise)
    {
        Span<double> logs = _vectors[2][..Buffer<double>.PadToLine(gram.Groups)];
        noise.LogLikelihoodRatios(support.Misfit, Weigh()[..logs.Length], logs);
        double prior = model.LogPriorOfJoining(support.Groups.Length);
        (double ifPositive, double otherwise) = (prior, model.IsNonNegative ? Model.Impossible : prior);
        OddsKernel.AddPriors(_vectors[1], -model.Signals / 2.0, model.IsNonNegative ? Pulls() : logs, ifPositive, otherwise, logs);
        return ClearMembers(logs[..gram.Groups]);
    }

    /// <summary>The member whose means, summed over its group and the signals, are most negative where they may not be.</summary>
    [MethodImpl(Jit.Hot)]
    public int? ForbiddenMember()
    {
        Span<double> means = _vectors[3];
        for (int signal = 0; signal < model.Signals && model.IsNonNegative; signal++)
        {
            for (int i = 0; i < support.Count; i++)
            {
                means[support.Columns[i]] = support.Means[signal, i] + (signal == 0 ? 0 : means[support.Columns[i]]);
            }
        }

        (int? Group, double Sum) worst = (null, 0);
        foreach (int group in model.IsNonNegative ? support.Groups : [])
        {
            double sum = SumOver(group, means);
            worst = sum < worst.Sum ? (group, sum) : worst;
        }

        return worst.Group;
    }

    /// <summary>The worst first, until none is left. Tells whether there were any.</summary>
    public bool DropForbiddenMembers()
    {
        int count = support.Count;
        while (ForbiddenMember() is { } member)
        {
            support.TryFlip(member);
        }

        return support.Count < count;
    }

    /// <summary>Returns each group's gain, and leaves the rise of the log volume in the second vector.</summary>
    [MethodImpl(Jit.Hot)]
    private Span<double> Weigh()
    {
        Span<double> gains = _vectors[0][..gram.Width], volumes = _vectors[1], room = support.Room[0];
        gains.Clear();
        if (model.HasOrthogonalGroups)
        {
            for (int signal = 0; signal < model.Signals; signal++)
            {
                Ranking<double>.AddSquares(support.Correlations[signal], gains);
            }
        }
        else
        {
            room = Orthogonalize(gains);
        }

        OddsKernel.Weigh(room, support.Prior.Slab, gains, volumes);
        SumByGroup(volumes);
        return SumByGroup(gains);
    }

    /// <summary>Gaussian elimination in each group: a column's squared correlations and room once those before it have joined.</summary>
    [MethodImpl(Jit.Hot)]
    private Span<double> Orthogonalize(Span<double> squares)
    {
        Matrix<double> diagonals = support.Room, correlations = support.Correlations;
        Span<double> room = _vectors[3][..gram.Width];
        for (int group = 0; group < gram.Groups; group++)
        {
            (int start, int end) = gram.Range(group);
            for (int i = 0, size = end - start; i < size; i++)
            {
                // The row of the group's matrix from the diagonal on, and then the correlations.
                Span<double> row = _block[i][i..(size + model.Signals)];
                diagonals.RowRange(0, size - i).CopyColumn(start + i, row);
                correlations.CopyColumn(start + i, row[(size - i)..]);
                for (int above = 0; above < i; above++)
                {
                    double pivot = Math.Max(0, _block[above, above]) + (1 / support.Prior.Slab);
                    Vectors<double>.Axpy(-_block[above, i] / pivot, _block[above].Slice(i, row.Length), row);
                }

                room[start + i] = row[0];
                squares[start + i] = Vectors<double>.Energy(row[(size - i)..]);
            }
        }

        return room;
    }

    /// <summary>For each group, a number with the sign that it would join with.</summary>
    [MethodImpl(Jit.Hot)]
    private Span<double> Pulls()
    {
        Span<double> pulls = _vectors[3][..gram.Width];
        pulls.Clear();
        for (int signal = 0; signal < model.Signals; signal++)
        {
            Vectors<double>.Axpy(1, support.Correlations[signal], pulls);
        }

        return SumByGroup(pulls);
    }

    [MethodImpl(Jit.Inline)]
    private Span<double> ClearMembers(Span<double> values)
    {
        foreach (int group in support.Groups)
        {
            values[group] = 0;
        }

        return values;
    }

    /// <summary>Replaces the first of the columns' values with those of the groups.</summary>
    [MethodImpl(Jit.Hot)]
    private Span<double> SumByGroup(Span<double> values)
    {
        for (int group = 0; gram.Groups < gram.Count && group < gram.Groups; group++)
        {
            values[group] = SumOver(group, values);
        }

        return values;
    }

    [MethodImpl(Jit.Inline)]
    private double SumOver(int group, ReadOnlySpan<double> values)
    {
        (int start, int end) = gram.Range(group);
        double sum = 0;
        foreach (double value in values[start..end])
        {
            sum += value;
        }

        return sum;
    }
}
