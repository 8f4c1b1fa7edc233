using ScottPlot;

namespace CorrAdjustNet;

public sealed partial class NetworkResult
{
    private const int HubsDrawn = 20;
    private const int VariablesDrawn = 3;

    /// <summary>Draws one module: its hubs with their edges, and its activity against the three variables most related to it.</summary>
    /// <param name="number">From 1.</param>
    /// <param name="options">The look.</param>
    public Figure PlotModule(int number, FigureOptions? options = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(number, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(number, Modules.Count);
        options ??= new FigureOptions { PanelHeight = 4 };
        FeatureModule module = Modules[number - 1];
        var links =
            from study in Links.ByStudy
            from link in study.Of(number - 1)
            orderby link.Test.Rank
            select (study, link.Model, link.Test);
        Plot[] panels =
        [
            ModulePlotter.HubPanel(
                module,
                new ModuleMembers(module.Members.Take(HubsDrawn)),
                Clustering.Graph.Edges,
                options
            ),
            .. links.Take(VariablesDrawn).Select(each => Panel(each.study, each.Model, each.Test)),
        ];
        return new Figure(panels, Math.Min(2, panels.Length), options);

        Plot Panel(StudyLinks study, TraitModel model, TraitTest test)
        {
            string title = LinkPlotter.TitleOf(test, Studies.Count > 0 ? study.Study.Name : null);
            return LinkPlotter.Panel(study.Activity[number - 1], model, title, options);
        }
    }
}
