package io.smoibridge.tests.operator;

import io.smoibridge.harness.host.Home;
import io.smoibridge.harness.stack.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/** Reads the manual's table of ACLs, so that what is tested is what operators are told. */
final class DocumentedAcls {
    private static final Pattern ROW =
            Pattern.compile("(?m)^\\| `?(\\w+)`? \\| (Group|TransactionalId|Topic) \\| (.+) \\| (.+) \\|$");

    private DocumentedAcls() {}

    /** Each row's "Who" is its user.  */
    static List<AclBinding> of(Names names) throws IOException {
        List<AclBinding> acls = new ArrayList<>();
        Matcher row = ROW.matcher(Files.readString(Home.folder().resolve("docs/topics.md")));
        while (row.find()) {
            for (String name : row.group(3)
                    .replace("`", "")
                    .replace("smoi", names.prefix())
                    .split(", ", -1)) {
                ResourcePattern resource = new ResourcePattern(
                        ResourceType.fromString(snakeCase(row.group(2))),
                        name.replace("*", ""),
                        name.endsWith("*") ? PatternType.PREFIXED : PatternType.LITERAL);
                for (String operation : row.group(4).split(", ", -1)) {

                    acls.add(new AclBinding(
                            resource,
                            new AccessControlEntry(
                                    "User:" + row.group(1),
                                    "*",
                                    AclOperation.fromString(snakeCase(operation)),
                                    AclPermissionType.ALLOW)));
                }
            }
        }
        return acls.stream().distinct().toList();
    }

    private static String snakeCase(String name) {
        return name.replaceAll("(?<=.)[A-Z]", "_$0");
    }
}
