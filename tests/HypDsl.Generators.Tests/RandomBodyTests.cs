namespace HypDsl.Generators.Tests;

public class RandomBodyTests
{
    private const int Count = 200;

    [Fact]
    public void Random_bodies_give_the_users_value_and_the_gradient_of_finite_differences()
    {
        string[] bodies = [.. Enumerable.Range(0, Count).Select(seed => new RandomBody(seed).Write())];
        var batch = new Batch(bodies);
        int compared = 0;
        Assert.All(bodies.Index(), body =>
        {
            var scene = new Scene(body.Index, kappa: body.Index % 2 == 0 ? 1 : 0.6, count: 5);
            var objective = batch.Create(body.Item, scene);
            foreach (var p in new[] { scene.NextPoint(), scene.NextPoint(), scene.NextPoint() })
            {
                Oracle.AssertValue(objective, p);
                compared += Oracle.TryAssertGradient(objective, p) ? 1 : 0;
            }
        });

        // Only a point beside a kink or a jump escapes the comparison, and those are rare.
        Assert.InRange(compared, 0.95 * 3 * Count, 3 * Count);
    }
}
