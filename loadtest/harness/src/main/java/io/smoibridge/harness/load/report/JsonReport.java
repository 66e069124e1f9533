package io.smoibridge.harness.load.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.smoibridge.harness.load.CommandFigures;
import io.smoibridge.harness.load.Measurement;

/** A run for programs. docs/load-testing.md lists the fields. */
public final class JsonReport {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int VERSION = 1;

    private JsonReport() {}

    public static String of(Results results) {
        Measurement measured = results.measured();
        ObjectNode root = JSON.createObjectNode()
                .put("version", VERSION)
                .put("title", results.title())
                .put("started", results.started().toString())
                .put("passed", results.passed())
                .put("warmUpSeconds", results.plan().warmUp().toMillis() / 1e3)
                .put("durationSeconds", results.plan().duration().toMillis() / 1e3);
        putFigures(root, measured.overall());
        ArrayNode commands = root.putArray("commands");
        measured.commands().forEach(each -> putFigures(commands.addObject().put("command", each.command()), each));
        root.set("requests", JSON.valueToTree(measured.counts()));
        root.set("errors", JSON.valueToTree(measured.errors()));
        root.set("checks", JSON.valueToTree(results.checks()));
        root.set("notes", JSON.valueToTree(results.remarks()));
        root.set("setup", JSON.valueToTree(results.setup()));
        root.set("timeline", JSON.valueToTree(measured.timeline()));
        return root.toPrettyString() + "\n";
    }

    private static void putFigures(ObjectNode node, CommandFigures figures) {
        node.put("measuredRequests", figures.requests())
                .put("measuredErrors", figures.errors())
                .put("throughput", figures.throughput());
        ObjectNode latency = node.putObject("latencyMs");
        for (double percentile : Results.PERCENTILES) {
            latency.put(
                    Figures.percentile(percentile).replace(".", ""),
                    figures.latency().getTotalCount() > 0 ? figures.latencyMs(percentile) : null);
        }
    }
}
