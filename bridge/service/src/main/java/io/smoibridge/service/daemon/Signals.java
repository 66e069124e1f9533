package io.smoibridge.service.daemon;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;

/**
 * Turns signals into calls. For a stop, a shutdown hook could exit with 0 only by halting the JVM,
 * which cuts a flight recording short.
 */
final class Signals {
    private Signals() {}

    static void onStop(Runnable stop) {
        handle(List.of("TERM", "INT"), stop);
    }

    static void onHangUp(Runnable reload) {
        handle(List.of("HUP"), reload);
    }

    // The JDK exports this API for this use, but javac's warning on naming it cannot be switched off.
    private static void handle(List<String> names, Runnable action) {
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            MethodHandle run = MethodHandles.publicLookup()
                    .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                    .bindTo(action);
            Object proxy =
                    MethodHandleProxies.asInterfaceInstance(handler, MethodHandles.dropArguments(run, 0, signal));
            for (String name : names) {
                signal.getMethod("handle", signal, handler)
                        .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
            }
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(
                    "Signals cannot be handled. Use a JVM with jdk.unsupported, without -Xrs.", e);
        }
    }
}
