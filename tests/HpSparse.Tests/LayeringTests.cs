using Mono.Cecil;

namespace HpSparse.Tests;

/// <summary>The library's internal namespaces, read from its compiled code.</summary>
public sealed class LayeringTests
{
    private const string Root = "HpSparse";

    /// <summary>Each may use only those before it. All may use the public types, which live in the root.</summary>
    private static readonly string[] Layers =
    [
        "Threading", "Memory", "Kernels", "LinearAlgebra", "Attraction", "Transforms", "Bases", "Operators", "Frames",
        "Filters", "Filters.Tuning", "Filters.Kalman", "Solvers.Engine", "Solvers.LeastSquares", "Solvers.Projection",
        "Solvers.Certificates", "Solvers.Posterior", "Solvers.Omp", "Solvers.Paper", "Solvers.Vamp.Denoisers",
        "Solvers.Vamp.Likelihoods", "Solvers.Vamp", "Solvers.Imaging", "Solvers.Filling", "Solvers.Auto.Starts", "Solvers.Auto",
        "Solvers.Tones",
    ];

    private static readonly ModuleDefinition Library =
        ModuleDefinition.ReadModule(typeof(Basis).Assembly.Location, new() { ReadSymbols = true });

    private static IEnumerable<TypeDefinition> Inner => Library.GetTypes().Where(type => FolderOf(type) is not null);

    [Fact]
    public void Dependencies_point_one_way()
    {
        IEnumerable<string> backward =
            from type in Inner
            from used in UsedBy(type).SelectMany(Parts)
            where Array.IndexOf(Layers, FolderOf(used)) > Array.IndexOf(Layers, FolderOf(type))
            select $"{type.FullName} uses {used.FullName}";

        Assert.Equal(Layers.Order(), Inner.Select(FolderOf).Distinct().Order());
        Assert.Empty(backward.Distinct());
    }

    [Fact]
    public void Public_types_are_in_the_root_and_each_other_namespace_is_a_folder()
    {
        Assert.All(typeof(Basis).Assembly.GetExportedTypes(), type => Assert.Equal(Root, type.Namespace));
        Assert.All(Inner.Where(type => !type.IsNested), type =>
        {
            IEnumerable<string> files =
                type.Methods.SelectMany(method => method.DebugInformation.SequencePoints).Select(at => at.Document.Url);
            Assert.All(
                files, file => Assert.EndsWith(type.Namespace, Path.GetDirectoryName(file)!.Replace(Path.DirectorySeparatorChar, '.')));
        });
    }

    private static string? FolderOf(TypeReference type) => type.DeclaringType is { } outer ? FolderOf(outer)
        : type.Namespace.StartsWith(Root + ".", StringComparison.Ordinal) ? type.Namespace[(Root.Length + 1)..]
        : null;

    private static IEnumerable<TypeReference?> UsedBy(TypeDefinition type) =>
    [
        type.BaseType,
        .. type.Interfaces.Select(implemented => implemented.InterfaceType),
        .. type.Fields.Select(field => field.FieldType),
        .. type.Methods.SelectMany(method => method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType)),
        .. type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions)
            .Select(instruction => instruction.Operand as TypeReference ?? (instruction.Operand as MemberReference)?.DeclaringType),
    ];

    private static IEnumerable<TypeReference> Parts(TypeReference? type) => type switch
    {
        null or GenericParameter => [],
        GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(Parts)],
        TypeSpecification built => Parts(built.ElementType),
        _ => [type],
    };
}
