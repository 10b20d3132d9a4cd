"""A throw-away project outside the checkout that uses the packed HypDsl package."""

import contextlib
import os
import pathlib
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parent.parent

PROJECT = """\
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <Nullable>enable</Nullable>
    <RestoreAdditionalProjectSources>../feed</RestoreAdditionalProjectSources>
    <!-- The shared cache would keep an earlier package of the same version. -->
    <RestorePackagesPath>../packages</RestorePackagesPath>
    <NuGetAudit>false</NuGetAudit>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="HypDsl" Version="{version}" />
    <Using Include="HypDsl" />
    <Using Include="HypDsl.Hyp" Static="true" />
  </ItemGroup>
  <Target Name="LeaveOutHypDsl" BeforeTargets="CoreCompile" Condition="'$(WithoutHypDsl)' == 'true'">
    <ItemGroup>
      <Analyzer Remove="@(Analyzer)" Condition="'%(Analyzer.NuGetPackageId)' == 'HypDsl'" />
    </ItemGroup>
  </Target>
</Project>
"""


def dotnet(*arguments):
    """Runs the dotnet command quietly, and stops the script with its output if it fails."""
    result = subprocess.run(["dotnet", *map(os.fspath, arguments)], capture_output=True, text=True)
    if result.returncode != 0:
        sys.exit(result.stdout + result.stderr)


@contextlib.contextmanager
def consumer(files):
    """Packs the library, and gives the folder of a restored project with these source files, by name."""
    with tempfile.TemporaryDirectory() as work:
        feed, project = pathlib.Path(work, "feed"), pathlib.Path(work, "Consumer").resolve()
        dotnet("pack", ROOT / "src/HypDsl.Runtime", "--output", feed)
        version = next(feed.glob("HypDsl.*.nupkg")).stem.removeprefix("HypDsl.")
        project.mkdir()
        for name, text in {"Consumer.csproj": PROJECT.format(version=version), **files}.items():
            (project / name).write_text(text, encoding="utf-8")
        dotnet("restore", project)
        yield project
