namespace HypDsl.Embeddings;

/// <summary>Kiefer's golden-section search for a minimum of a function of one number.</summary>
internal static class GoldenSection
{
    /// <summary>(3 − √5)/2. A probe this far into the wider side shrinks the bracket at a steady rate.</summary>
    private const double GoldenShare = 0.381966011250105;

    /// <summary>Narrows a bracket round the best place so far, and gives the best place after some steps.</summary>
    public static double Minimize(Func<double, double> function, (double Place, double Value) best, double low, double high, int steps)
    {
        for (int step = 0; step < steps; step++)
        {
            double furtherEnd = high - best.Place > best.Place - low ? high : low;
            double probe = double.Lerp(best.Place, furtherEnd, GoldenShare);
            double value = function(probe);

            // The worse of the two places becomes the end of the bracket on its side.
            double worse = probe;
            if (value < best.Value)
            {
                worse = best.Place;
                best = (probe, value);
            }

            if (worse < best.Place)
                low = worse;
            else
                high = worse;
        }

        return best.Place;
    }
}
