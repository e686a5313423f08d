using Mono.Cecil;
using Mono.Cecil.Cil;

namespace OmegaK.Web.Profile;

/// <summary>Follows the calls from the methods that the rules name. A call out of compiled code is slow.</summary>
internal static class HotMethods
{
    public static IReadOnlyList<Instance> Find(IEnumerable<TypeDefinition> types, Rules rules)
    {
        var waiting = new Queue<Instance>(
            from method in types.Where(type => !type.HasGenericParameters).SelectMany(type => type.Methods)
            where !method.HasGenericParameters && !IsOfRecord(method) && rules.For(method) == Treatment.Compile
            select new Instance(method, [], []));
        HashSet<string> seen = [];
        List<Instance> hot = [];
        while (waiting.TryDequeue(out Instance? next))
        {
            if (IsCold(next.Method) || rules.For(next.Method) == Treatment.Interpret || !seen.Add(next.Name))
                continue;

            if (rules.For(next.Method) != Treatment.Inline || !next.Method.AggressiveInlining)
                hot.Add(next);
            foreach (Instance callee in Callees(next))
                waiting.Enqueue(callee);
        }

        return hot;
    }

    /// <summary>The compiler gives these to each record, and the trimmer cannot tell that nothing calls them.</summary>
    private static bool IsOfRecord(MethodDefinition method) =>
        method.Name is "ToString" or "PrintMembers" or "Equals" or "GetHashCode" or "get_EqualityContract";

    /// <summary>It has no code, runs once, or only throws.</summary>
    private static bool IsCold(MethodDefinition method) =>
        !method.HasBody || method is { IsConstructor: true, IsStatic: true }
        || method.Body.Instructions.All(step => step.OpCode != OpCodes.Ret);

    private static IEnumerable<Instance> Callees(Instance caller) => (
        from step in caller.Method.Body.Instructions
        where step.OpCode.OperandType == OperandType.InlineMethod && !LeadsToThrow(step)
        let constraint = step.Previous?.OpCode == OpCodes.Constrained ? (TypeReference)step.Previous.Operand : null
        select caller.Callee((MethodReference)step.Operand, constraint)).OfType<Instance>();

    private static bool LeadsToThrow(Instruction step)
    {
        while (step.OpCode.FlowControl is FlowControl.Next or FlowControl.Call or FlowControl.Meta)
            step = step.Next;
        return step.OpCode.FlowControl == FlowControl.Throw;
    }
}
