import java.io.File;
import java.math.BigDecimal;
import org.gephi.graph.api.Column;
import org.gephi.graph.api.Edge;
import org.gephi.graph.api.GraphController;
import org.gephi.graph.api.GraphModel;
import org.gephi.graph.api.Interval;
import org.gephi.io.importer.api.Container;
import org.gephi.io.importer.api.EdgeMergeStrategy;
import org.gephi.io.importer.api.ImportController;
import org.gephi.io.importer.api.Issue;
import org.gephi.io.processor.plugin.DefaultProcessor;
import org.gephi.project.api.ProjectController;
import org.openide.util.Lookup;

/** Prints each spell that Gephi finds in a GEXF file, with its edge's values, and each complaint. */
public class WithGephi {
    public static void main(String[] arguments) throws Exception {
        ProjectController projects = Lookup.getDefault().lookup(ProjectController.class);
        projects.newProject();
        ImportController importer = Lookup.getDefault().lookup(ImportController.class);
        Container container = importer.importFile(new File(arguments[0]));
        container.getLoader().setEdgesMergeStrategy(EdgeMergeStrategy.NO_MERGE);
        importer.process(container, new DefaultProcessor(), projects.getCurrentWorkspace());
        for (Issue issue : container.getReport().getIssuesList(100)) {
            if (issue.getLevel() != Issue.Level.INFO) {
                System.out.println("complaint: " + issue.getMessage());
            }
        }
        GraphModel model = Lookup.getDefault().lookup(GraphController.class).getGraphModel();
        for (Edge edge : model.getGraph().getEdges().toArray()) {
            String values = "";
            for (Column column : model.getEdgeTable().toArray()) {
                if (!column.isProperty()) {
                    values += "|" + column.getTitle() + "=" + edge.getAttribute(column);
                }
            }
            for (Interval spell : edge.getIntervals()) {
                System.out.println(edge.getSource().getLabel() + "|" + edge.getTarget().getLabel() + "|" + text(spell.getLow()) + "|" + text(spell.getHigh()) + values);
            }
        }
        System.exit(0);
    }

    static String text(double time) {
        return Double.isInfinite(time) ? "open" : BigDecimal.valueOf(time).stripTrailingZeros().toPlainString();
    }
}
