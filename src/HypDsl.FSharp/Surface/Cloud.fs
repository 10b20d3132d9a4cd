namespace HypDsl.FSharp

open HypDsl

/// Point clouds, with the cloud last for pipelines. A cloud is also a sequence of points.
[<RequireQualifiedAccess>]
module Cloud =
    /// Reads a file of points at curvature -1.
    let load (model: Model) (path: string) : PointCloud = PointCloud.Load(path, model)

    /// Reads a file of points at curvature -kappa, with options.
    let loadWith (model: Model) (kappa: float) (options: LoadOptions) (path: string) : PointCloud =
        PointCloud.Load(path, model, kappa, options)

    /// Copies points into a cloud.
    let ofSeq (points: HPoint seq) : PointCloud = PointCloud points

    /// Copies named points into a cloud.
    let ofNamed (points: (string * HPoint) seq) : PointCloud =
        let names, points = points |> Array.ofSeq |> Array.unzip
        PointCloud(points, names)

    /// The coordinates of each point in a model.
    let toRows (model: Model) (cloud: PointCloud) : float[][] = cloud.ToRows model

    /// The names of the points; empty when they have none.
    let names (cloud: PointCloud) : string list =
        if isNull cloud.Names then [] else List.ofSeq cloud.Names

    /// The point with a name, if there is one.
    let tryFind (name: string) (cloud: PointCloud) : HPoint option =
        match cloud.IndexOf name with
        | -1 -> None
        | index -> Some cloud[index]

    /// The points that pass a test, with their names.
    let filter (predicate: HPoint -> bool) (cloud: PointCloud) : PointCloud =
        cloud.Subset(System.Func<HPoint, bool> predicate)

    /// The points with some names, in the order given.
    let pick (names: string seq) (cloud: PointCloud) : PointCloud = cloud.Subset names

    /// Up to `count` points nearest to p, the nearest first.
    let nearest (count: int) (p: HPoint) (cloud: PointCloud) : Neighbor list = List.ofSeq (cloud.Nearest(p, count))
