using Mono.Cecil;
using Mono.Cecil.Rocks;

namespace OmegaK.Web.Profile;

/// <summary>A method, with a type for each generic parameter of its own and of its type.</summary>
internal sealed record Instance(MethodDefinition Method, TypeReference[] TypeArguments, TypeReference[] MethodArguments)
{
    public string Name => Reference.FullName;

    public MethodReference Reference
    {
        get
        {
            TypeReference owner = Method.DeclaringType;
            var method = new MethodReference(
                Method.Name, Method.ReturnType, TypeArguments is [] ? owner : owner.MakeGenericInstanceType(TypeArguments))
            {
                HasThis = Method.HasThis,
                CallingConvention = Method.CallingConvention,
            };
            foreach (ParameterDefinition parameter in Method.Parameters)
                method.Parameters.Add(new(parameter.ParameterType));
            foreach (GenericParameter parameter in Method.GenericParameters)
                method.GenericParameters.Add(new(parameter.Name, method));
            if (MethodArguments is [])
                return method;
            var generic = new GenericInstanceMethod(method);
            Array.ForEach(MethodArguments, generic.GenericArguments.Add);
            return generic;
        }
    }

    /// <summary>What a call in this method reaches. Null for the methods that the runtime gives to arrays.</summary>
    /// <param name="constraint">The type that the call is made on, where it names a method of an interface.</param>
    public Instance? Callee(MethodReference call, TypeReference? constraint)
    {
        if (call.DeclaringType.IsArray || call.Resolve() is not { } method)
            return null;
        var named = new Instance(method, ArgumentsOf(call.DeclaringType), ArgumentsOf(call));
        return constraint is null ? named : named.On(Close(constraint)) ?? named;
    }

    private Instance? On(TypeReference type) => type.Resolve().Methods
        .Select(method => new Instance(method, ArgumentsOf(type), MethodArguments))
        .FirstOrDefault(candidate => candidate.Implements(this));

    private bool Implements(Instance other) =>
        (Method.Name == other.Method.Name || Method.Overrides.Any(overridden => overridden.Resolve() == other.Method))
        && Method.GenericParameters.Count == other.Method.GenericParameters.Count
        && Parameters().SequenceEqual(other.Parameters());

    private IEnumerable<string> Parameters() => Method.Parameters.Select(parameter => Close(parameter.ParameterType).FullName);

    private TypeReference[] ArgumentsOf(MemberReference member) =>
        member is IGenericInstance generic ? [.. generic.GenericArguments.Select(Close)] : [];

    private TypeReference Close(TypeReference type) => type switch
    {
        GenericParameter { Type: GenericParameterType.Type } parameter => TypeArguments[parameter.Position],
        GenericParameter parameter => MethodArguments[parameter.Position],
        GenericInstanceType generic => generic.ElementType.MakeGenericInstanceType(ArgumentsOf(generic)),
        ArrayType array => new ArrayType(Close(array.ElementType), array.Rank),
        ByReferenceType reference => new ByReferenceType(Close(reference.ElementType)),
        IModifierType modified => Close(modified.ElementType),
        _ => type,
    };
}
