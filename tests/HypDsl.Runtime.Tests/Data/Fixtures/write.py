"""Writes the files beside this one with NumPy and pandas themselves, so that the readers are tested against real writers."""
import numpy as np
import pandas as pd

# The same points and names as in Samples.cs.
points = np.array([[0.5, -0.25], [0.125, 0.75], [-0.375, 0.0625]])
names = ["dog", "café au lait", 'a "b", c']

np.save("c-f8.npy", points)
np.save("c-f4.npy", points.astype("<f4"))
np.save("c-f2.npy", points.astype("<f2"))
np.save("fortran-f8.npy", np.asfortranarray(points))
np.save("fortran-f4-big-endian.npy", np.asfortranarray(points.astype(">f4")))
for major in (2, 3):
    with open(f"version-{major}.npy", "wb") as file:
        np.lib.format.write_array(file, points, version=(major, 0))

np.savetxt("savetxt.txt", points)
np.savetxt("savetxt-header.csv", points, delimiter=",", header="x,y")

pd.DataFrame(points).to_csv("pandas-default.csv")
pd.DataFrame(points).to_csv("pandas-no-index.csv", index=False)
pd.DataFrame(points).to_csv("pandas-no-header.csv", header=False)
named = pd.DataFrame(points, index=names, columns=["x", "y"])
named.to_csv("named-pandas.csv")
named.to_csv("named-pandas-european.csv", sep=";", decimal=",", encoding="cp1252")
named.rename_axis("animal").reset_index().to_csv("named-pandas-two-labels.tsv", sep="\t")
pd.DataFrame(points, index=names).rename_axis("animal").to_csv("named-pandas-numbered.csv")
