using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace HpSparse.Solvers.Engine;

/// <summary>Compiles what no made-up problem has reached: every method of each part of the library that an object holds.</summary>
[UnconditionalSuppressMessage("Trimming", "IL2070", Justification = "What was trimmed is never called.")]
internal sealed class Precompiler
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    private readonly HashSet<object> _parts = new(ReferenceEqualityComparer.Instance);
    private readonly HashSet<Type> _types = [];

    public static void CompileFrom(object root) => new Precompiler().Visit(RuntimeFeature.IsDynamicCodeCompiled ? root : null);

    /// <summary>Whether a type is the library's, or is one of its structs made nullable.</summary>
    private static bool IsOurs([NotNullWhen(true)] Type? type) =>
        type is not null && (Nullable.GetUnderlyingType(type) ?? type).Assembly == typeof(Precompiler).Assembly;

    private static FieldInfo[] Fields(Type type) => type.GetFields(Declared & ~BindingFlags.Static);

    private void Visit(object? part)
    {
        if (part is null || !_parts.Add(part))
        {
            return;
        }

        Array.ForEach(part as object?[] ?? [], Visit);
        for (Type? type = part.GetType(); IsOurs(type); type = type.BaseType)
        {
            Compile(type);
            Array.ForEach(Fields(type), field => Visit(field.GetValue(part)));
        }
    }

    /// <summary>A type, and the structs in its fields, which may be empty so far.</summary>
    private void Compile(Type type)
    {
        if (!_types.Add(type))
        {
            return;
        }

        RuntimeTypeHandle[] arguments = Array.ConvertAll(type.GenericTypeArguments, argument => argument.TypeHandle);
        foreach (MethodInfo method in type.GetMethods(Declared).Where(method => !method.IsAbstract && !method.IsGenericMethodDefinition))
        {
            RuntimeHelpers.PrepareMethod(method.MethodHandle, arguments);
        }

        foreach (Type field in Fields(type).Select(field => field.FieldType).Where(field => field.IsValueType && IsOurs(field)))
        {
            Compile(field);
        }
    }
}
