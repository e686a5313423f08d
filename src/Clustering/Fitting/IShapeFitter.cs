namespace OmegaK.Clustering.Fitting;

/// <summary>The two steps in which the methods of the k-means kind differ. An instance holds the shapes of one fit.</summary>
internal interface IShapeFitter<out TModel> where TModel : ClusterModel
{
    /// <summary>Fits a shape to the points of each cluster. None is empty.</summary>
    void Refit(int[] labels, int k);

    /// <summary>Finds each point's nearest shape.</summary>
    Assignment Assign(int[] labels);

    /// <summary>The shapes as they stand. Later steps leave the model as it is.</summary>
    TModel Model(Outcome outcome);
}
