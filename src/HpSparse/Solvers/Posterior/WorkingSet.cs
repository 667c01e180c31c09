using HpSparse.Bases;
using HpSparse.Kernels;
using HpSparse.Memory;
using HpSparse.Solvers.Engine;
using HpSparse.Solvers.LeastSquares;

namespace HpSparse.Solvers.Posterior;

/// <summary>
/// The columns among which a support moves: all of them, or of many those that could join it or stand in for a member. They are held
/// in double whatever the solver's precision, since a Gram matrix must be that of some columns to more digits than they have.
/// </summary>
internal sealed class WorkingSet<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>So many columns are held for each member, of at least so many; or all, if they are at most twice that.</summary>
    private const int ColumnsPerMember = 8, LeastMembers = 32;

    /// <summary>How many products look for the twins of the members.</summary>
    private const int Probes = 4;

    private readonly SamplerPlan<T> _plan;
    private readonly Grouping _groups;
    private readonly Coordinates<T> _coordinates;
    private readonly int[] _chosen;
    private readonly int[] _entries;
    private readonly int[] _members;
    private readonly T[] _scores;
    private readonly T[] _energies;
    private readonly Buffer<double> _wide;
    private readonly Buffer<T> _narrow;
    private readonly Buffer<T> _products;
    private readonly Buffer<T> _scratch;
    private bool _isWide;

    public WorkingSet(SamplerPlan<T> plan)
    {
        Model model = plan.Model.Copy(ownsPower: plan.Left is not null);
        _plan = plan with { Model = model };
        _groups = model.Groups;
        _coordinates = new Coordinates<T>(_plan);
        _chosen = new int[plan.Width];
        _entries = new int[plan.Width];
        _members = new int[model.Capacity];
        _scores = new T[_groups.Count];
        _energies = new T[_groups.Count];
        _wide = new(model.Rows);
        _narrow = new(model.Rows);
        _products = new(_groups.Entries);
        _scratch = new(plan.Atoms.ScratchLength);
        Gram = new Gram(model, plan.Width);
        Support = new Support(model, Gram, plan.Width);
        Flips = new Flips(model, Gram, Support, plan.Width);
    }

    public SamplerPlan<T> Plan => _plan;

    public Gram Gram { get; }

    public Support Support { get; }

    public Flips Flips { get; }

    public Noise Noise { get; private set; }

    /// <summary>The entry of s that a column of the set stands for.</summary>
    public int EntryOf(int column) => _entries[column];

    /// <summary>Takes on a problem.</summary>
    /// <param name="targets">Each signal's measurements: in the atoms' coordinates, or if they are weighed, as they are.</param>
    /// <param name="outside">The energy that the former leave out.</param>
    /// <param name="noiseVariance">σ² if it is known.</param>
    /// <param name="weights">Those that the signals share.</param>
    public void Load(ReadOnlySpan<T> targets, double outside, double? noiseVariance, in RowWeights<T> weights = default)
    {
        if (_coordinates.Use(weights))
        {
            Gram.Clear();
        }

        Model model = _plan.Model;
        double energy = Gram.Outside = outside;
        for (int signal = 0, length = targets.Length / model.Signals; signal < model.Signals; signal++)
        {
            double leftOut = _coordinates.Express(targets.Slice(signal * length, length), Gram.Targets[signal]);
            Gram.Outside += leftOut;
            energy += leftOut + Vectors<double>.Energy(Gram.Targets[signal]);
        }

        Gram.Invalidate();
        Noise = new Noise((double)model.Measurements * model.Signals, energy / Model.WidestSlab / model.Signals, noiseVariance);
    }

    /// <summary>Makes the support that of a signal, or empty if that is too large. False if the limits or the operator failed.</summary>
    /// <param name="s">The signal.</param>
    /// <param name="prior">The first prior.</param>
    /// <param name="limits">The call's.</param>
    /// <param name="isWide">Whether to hold as many columns as there is room for.</param>
    /// <param name="leastRoom">An entry is passed over if the larger ones leave less than this share of its column.</param>
    public bool TryStart(ReadOnlySpan<T> s, Hyperparameters prior, in Limits limits, bool isWide = false, double leastRoom = 0)
    {
        _isWide = isWide;
        _scores.AsSpan().Clear();
        for (int start = 0; start < s.Length; start += _groups.Entries)
        {
            AddScores(s.Slice(start, _groups.Entries));
        }

        bool isTooLarge = leastRoom == 0 && _scores.Length - _scores.Count(T.Zero) > _members.Length;
        Span<int> members = Ranking<T>.Largest(_scores, isTooLarge ? [] : _members);
        int count = IsWhole(members.Length) ? ChooseAll() : Choose(members.Length);
        return TryHold(count, members, prior, limits, leastRoom) && TryRefocus(limits);
    }

    /// <summary>Chooses the other columns anew: by their correlation with the residual, and with the members.</summary>
    public bool TryRefocus(in Limits limits)
    {
        if (Gram.Count == _groups.Entries)
        {
            return true;
        }

        _scores.AsSpan().Clear();
        Span<double> vector = _wide.Padded;
        for (int signal = 0; signal < _plan.Model.Signals && limits.Reached is null; signal++)
        {
            Gram.Targets[signal].CopyTo(vector);
            RowProducts<double>.AddRows(Gram.Columns, Support.Columns, -1, Support.Means[signal], vector);
            AddScores(Correlate(Gram.Weigh(vector)), share: 1.0 / _plan.Model.Signals);
        }

        // A few members at a time, since a column's chance correlation with all of them would drown that with its twin.
        for (int probe = 0; probe < Math.Min(Probes, Support.Count) && limits.Reached is null; probe++)
        {
            vector.Clear();
            for (int i = probe; i < Support.Count; i += Probes)
            {
                Vectors<double>.Axpy(1, Gram.Columns[Support.Columns[i]], vector);
            }

            AddScores(Correlate(Gram.Weigh(vector)), share: 2.0 / Probes);
        }

        Span<int> members = _members.AsSpan(0, Support.Groups.Length);
        for (int i = 0; i < members.Length; i++)
        {
            members[i] = _chosen[Support.Groups[i]];
            _scores[members[i]] = T.PositiveInfinity;
        }

        int count = IsWhole(members.Length) ? ChooseAll() : Choose(GroupsFor(members.Length));
        return TryHold(count, members, Support.Prior, limits);
    }

    /// <summary>Writes the means of the support as a signal, but for those whose size is below a floor.</summary>
    public void CopySupportTo(Span<T> s, double floor = 0)
    {
        s.Clear();
        for (int signal = 0; signal < _plan.Model.Signals; signal++)
        {
            for (int i = 0; i < Support.Count; i++)
            {
                (int entry, double mean) = (_entries[Support.Columns[i]], Support.Means[signal, i]);
                s[(signal * _groups.Entries) + entry] = Math.Abs(mean) > floor ? Real<T>.From(mean) * _plan.Scales[entry] : T.Zero;
            }
        }
    }

    /// <summary>The product of every column, held or not, with a vector, to four digits. It is the caller's until the next call.</summary>
    public Span<T> Correlate(ReadOnlySpan<double> vector)
    {
        _coordinates.ToAtoms(vector, _narrow.Span);
        _plan.Atoms.CorrelateRoughly(_narrow.Padded, _products.Span, _scratch.Span);
        return _products.Span;
    }

    private double WidthFor(int members) => _isWide ? _plan.Width : ColumnsPerMember * Math.Max(LeastMembers, members * _groups.MeanSize);

    private int GroupsFor(int members) => (int)(Math.Min(_plan.Width, WidthFor(members)) / _groups.MeanSize);

    private bool IsWhole(int members) => _groups.Entries <= Math.Min(_plan.Width, 2 * WidthFor(members));

    private void AddScores(ReadOnlySpan<T> values, double? share = null)
    {
        _groups.Energies(values, _energies);
        Vectors<T>.Axpy(Real<T>.From(share / (Vectors<T>.Energy(values) + Real<T>.Negligible) ?? 1), _energies, _scores);
    }

    private int ChooseAll()
    {
        for (int group = 0; group < _groups.Count; group++)
        {
            _chosen[group] = group;
        }

        return _groups.Count;
    }

    /// <summary>Lists the groups with the best scores in their own order, as far as there is room, and counts them.</summary>
    private int Choose(int most)
    {
        Span<int> best = Ranking<T>.Largest(_scores, _chosen.AsSpan(0, most));
        int count = 0;
        for (int room = _plan.Width; count < best.Length && (room -= _groups[best[count]].Length) >= 0;)
        {
            count++;
        }

        best[..count].Sort();
        Gram.Clear();
        return count;
    }

    /// <summary>Fetches the chosen groups, unless all columns are held already, and finds the members among them.</summary>
    private bool TryHold(int count, Span<int> members, Hyperparameters prior, in Limits limits, double leastRoom = 0)
    {
        if (Gram.Count < _groups.Entries && !TryFetch(count, limits))
        {
            Gram.Clear();
            return false;
        }

        int held = 0;
        foreach (int member in members)
        {
            members[held] = _chosen.AsSpan(0, count).BinarySearch(member);
            held += members[held] >= 0 ? 1 : 0;
        }

        Support.Reset(prior, members[..held], leastRoom);
        return true;
    }

    [MethodImpl(Jit.Hot)]
    private bool TryFetch(int count, in Limits limits)
    {
        Gram.Clear();
        for (int group = 0; group < count; group++)
        {
            ReadOnlySpan<int> entries = _groups[_chosen[group]];
            entries.CopyTo(_entries.AsSpan(Gram.Count));
            Matrix<double> columns = Gram.Append(entries.Length);
            for (int i = 0; i < entries.Length; i++)
            {
                _plan.Atoms.CopyAtom(entries[i], _narrow.Padded, _scratch.Span);

                // Stored columns are soon fetched, and giving up would lose all that the walk has found.
                bool isLate = _plan.Atoms is OperatorAtoms<T> && limits.Reached is not null;
                if (isLate || !Vectors<T>.IsFinite(_narrow.Span))
                {
                    return false;
                }

                _coordinates.ToModel(_narrow.Span, columns[i]);
            }
        }

        return true;
    }
}
