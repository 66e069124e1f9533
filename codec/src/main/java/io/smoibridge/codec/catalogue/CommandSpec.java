package io.smoibridge.codec.catalogue;

import io.smoibridge.codec.mml.Command;
import io.smoibridge.codec.mml.Value;
import io.smoibridge.codec.text.Printable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What is known about one command, and the check of a request against it. */
public final class CommandSpec {
    /** The part of an entry that is only for people to read. */
    record Description(String summary, String returns, boolean confirmed) {}

    private static final String DEFAULT_SERVICE = "PPS";

    private final String name;
    private final String service;
    private final boolean readOnly;
    private final Description description;
    private final @Nullable Signature signature;

    CommandSpec(String name, String service, boolean readOnly, Description description, @Nullable Signature signature) {
        this.name = name;
        this.service = service;
        this.readOnly = readOnly;
        this.description = description;
        this.signature = signature;
    }

    /**
     * A write that takes any single values, under the service that its second word names, or else PPS.
     *
     * @throws InvalidCommandException for LOGIN, LOGOUT and what is no command name
     */
    public static CommandSpec uncatalogued(String name) {
        String normal = Command.normalise(name);
        String problem = problemWithName(normal);
        if (problem != null) {
            throw new InvalidCommandException(problem);
        }
        return new CommandSpec(
                normal, impliedService(normal), false, new Description("Not in the catalogue.", "", false), null);
    }

    static @Nullable String problemWithName(String name) {
        if (!Command.isName(name)) {
            return "'" + Printable.excerpt(upToParameters(name))
                    + "' is not a command name; give one to three words of at most 8 letters and digits, "
                    + "and the parameters apart";
        }
        String verb = name.split(" ", -1)[0];
        return verb.equals("LOGIN") || verb.equals("LOGOUT")
                ? verb + " cannot be requested or catalogued; the bridge manages its own sessions"
                : null;
    }

    /** People paste whole commands as the name, and what follows an equals sign may be a secret. */
    private static String upToParameters(String name) {
        int equals = name.indexOf('=');
        return equals < 0 ? name : name.substring(0, equals + 1);
    }

    static String impliedService(String name) {
        String[] words = name.split(" ", -1);
        return words.length > 1 ? words[1] : DEFAULT_SERVICE;
    }

    public String name() {
        return name;
    }

    /** The service in the frame's header, which need not be the name's second word. */
    public String service() {
        return service;
    }

    public boolean readOnly() {
        return readOnly;
    }

    /** False where the name or the parameters are an assumption. */
    public boolean confirmed() {
        return description.confirmed();
    }

    public String summary() {
        return description.summary();
    }

    /** What the ACK holds besides RETN and DESC, in words; empty if the catalogue does not say. */
    public String returns() {
        return description.returns();
    }

    public List<ParamSpec> params() {
        return signature == null ? List.of() : signature.params();
    }

    /** The rules between parameters, a sentence each. */
    public List<String> rules() {
        return signature == null
                ? List.of()
                : signature.rules().stream().map(Rule::describe).toList();
    }

    CommandSpec with(List<ParamSpec> params) {
        List<Rule> rules = signature == null ? List.of() : signature.rules();
        return new CommandSpec(name, service, readOnly, description, new Signature(params, rules));
    }

    boolean mayForbid(String param) {
        return signature != null
                && signature.rules().stream().anyMatch(rule -> rule.forbid().contains(param));
    }

    /**
     * Checks a request's parameters and gives each value its MML type. Nothing is trimmed, rounded or guessed.
     *
     * @param given by upper-case name; single values as {@link Value.Text}, or as the MML parser gives them
     * @throws InvalidCommandException at the first thing that does not fit
     */
    public Command bind(Map<String, Value> given) {
        return new Command(name, signature == null ? Untyped.bind(given) : signature.bind(name, given));
    }

    @Override
    public String toString() {
        return name;
    }
}
