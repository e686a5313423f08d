namespace OmegaK.Clustering.Fitting;

/// <summary>The steps in which the methods of the k-means kind differ. An instance holds the shapes of one fit.</summary>
internal abstract class ShapeFitter<TModel> where TModel : ClusterModel
{
    public virtual int[] FirstLabels(Draw draw) => Starts.AroundPoints(draw);

    /// <summary>Fits a shape to the points of each cluster. None is empty.</summary>
    /// <param name="labels">Each point's cluster.</param>
    /// <param name="k">The number of clusters.</param>
    /// <param name="first">Whether these are the labels of a new start.</param>
    public abstract void Refit(int[] labels, int k, bool first);

    /// <summary>Finds each point's nearest shape.</summary>
    public abstract Assignment Assign(int[] labels);

    /// <summary>The shapes as they stand. Later steps leave the model as it is.</summary>
    public abstract TModel Model(Outcome outcome);

    public virtual bool HasSettled(int[] labels, Assignment nearest) => nearest.Labels.AsSpan().SequenceEqual(labels);

    /// <summary>What the tolerance is a share of.</summary>
    public virtual double Scale(double energy) => energy;
}
