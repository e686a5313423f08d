using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OmegaK.Web;

/// <summary>
/// The one method that a worker calls; worker/gateway.js is the other side. Numbers and arrays of bytes are all that cross, which
/// spares a page the download and the start of .NET's own JavaScript interop.
/// </summary>
internal static unsafe class Gateway
{
    private static readonly List<byte[]> Given = [];

    private enum Operation
    {
        /// <summary>Makes an array for the worker to fill, as an argument of the next other operation.</summary>
        Give,
        Supply,
        LackingFor,
        Picture,
        Blocks,
        Step,
        Lacking,
        Samples,
        Played,
        Colour,
        Close,
    }

    private static void Call(Frame* frame)
    {
        ReadOnlySpan<byte> answer;
        try
        {
            answer = Answer(frame->Operation, frame->Number, frame->Flag != 0);
            frame->Flag = 0;
        }
        catch (Exception failure)
        {
            answer = Bytes(failure.Message);
            frame->Flag = 1;
        }

        if (frame->Operation != Operation.Give || frame->Flag != 0)
            Given.Clear();

        // The collector runs only during a call, so the answer stays where it is until the next.
        frame->Answer = Unsafe.AsPointer(ref MemoryMarshal.GetReference(answer));
        frame->Number = answer.Length;
    }

    private static ReadOnlySpan<byte> Answer(Operation operation, int number, bool flag)
    {
        switch (operation)
        {
            case Operation.Give:
                Given.Add(new byte[number]);
                return Given[^1];
            case Operation.Supply:
                Models.Supply(new string(MemoryMarshal.Cast<byte, char>(Given[0].AsSpan())), Given[1]);
                return [];
            case Operation.Close:
                BrowserDecoder.Close(number);
                return [];
        }

        return operation switch
        {
            Operation.LackingFor => Bytes(BrowserDecoder.LackingFor(Given[0])),
            Operation.Picture => BrowserDecoder.Picture(Given[0]),
            Operation.Blocks => BrowserDecoder.Blocks(Given[0]),
            Operation.Step => MemoryMarshal.AsBytes(BrowserDecoder.Step(number, Given[0], flag).AsSpan()),
            Operation.Lacking => Bytes(BrowserDecoder.Lacking(number)),
            Operation.Samples => BrowserDecoder.Samples(number),
            Operation.Played => BrowserDecoder.Played(number),
            _ => BrowserDecoder.Colour(number),
        };
    }

    /// <summary>Text crosses as UTF-16, since the first use of an encoder is slow.</summary>
    private static ReadOnlySpan<byte> Bytes(string? text) => MemoryMarshal.AsBytes(text.AsSpan());

    // The SDK wants an entry point, which the worker never runs.
    [DynamicDependency(nameof(Call))]
    private static void Main()
    {
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct Frame
    {
        public Operation Operation;

        /// <summary>A file's id or an array's length, and then the answer's length.</summary>
        public int Number;

        /// <summary>Whether a file is complete, and then whether the answer is the message of a failure.</summary>
        public int Flag;

        public void* Answer;
    }
}
