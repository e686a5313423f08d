using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Tests.Runtime;

public class LoanTests
{
    private const int Length = 100_000;

    [Fact]
    public void A_returned_buffer_is_lent_again_cleared_and_to_one_borrower()
    {
        var shelf = new Shelf(10 * Length);
        var loan = new Loan(shelf);
        byte[] first = Loan.Zeros<byte>(loan, Length);
        Array.Fill(first, (byte)7);
        Assert.NotSame(first, Loan.Zeros<byte>(new(shelf), Length));
        loan.Return();
        loan.Return();
        Assert.NotSame(first, Loan.Zeros<byte>(new(shelf), Length - 1));
        Assert.NotSame(first, Loan.Zeros<sbyte>(new(shelf), Length));
        Assert.Same(first, Loan.Zeros<byte>(new(shelf), Length));
        Assert.False(first.ContainsAnyExcept((byte)0));
        Assert.NotSame(first, Loan.Zeros<byte>(new(shelf), Length));
    }

    [Fact]
    public void A_shelf_keeps_the_newest_buffers_that_fit_its_limit()
    {
        var shelf = new Shelf(2 * Length);
        byte[][] buffers = [new byte[Length], new byte[Length], new byte[Length], new byte[3 * Length]];
        foreach (byte[] buffer in buffers)
            shelf.Put(new(buffer, buffer.Length));
        Assert.Null(shelf.Take(typeof(byte[]), 3 * Length));
        Assert.Same(buffers[2], shelf.Take(typeof(byte[]), Length)?.Buffer);
        Assert.Same(buffers[1], shelf.Take(typeof(byte[]), Length)?.Buffer);
        Assert.Null(shelf.Take(typeof(byte[]), Length));
    }

    [Fact]
    public void A_spent_buffer_is_taken_over_if_it_is_long_enough_and_else_let_go()
    {
        var shelf = new Shelf(10 * Length);
        var loan = new Loan(shelf);
        byte[] spent = Loan.Zeros<byte>(loan, Length);
        spent[^1] = 7;
        Assert.Same(spent, Loan.Zeros(loan, Length / 2, spent));
        Assert.Equal(0, spent[^1]);
        byte[] longer = Loan.Zeros(loan, 2 * Length, spent);
        loan.Return();
        Assert.Null(shelf.Take(typeof(byte[]), Length));
        Assert.Same(longer, shelf.Take(typeof(byte[]), 2 * Length)?.Buffer);
    }
}
