# shellcheck shell=sh disable=SC2034 # The launchers use the variables.
# Read by the launchers once they have set $collector. Sets $java, $pages and $user_options, and may empty $collector.

java="${JAVA_HOME:+$JAVA_HOME/bin/}java"
if ! command -v "$java" >/dev/null; then
  echo "Cannot run $java. Install Java 17 or later, or point JAVA_HOME at it." >&2
  exit 1
fi

user_options="${JAVA_OPTS:-} ${JDK_JAVA_OPTIONS:-} ${JAVA_TOOL_OPTIONS:-} ${_JAVA_OPTIONS:-}"

# The JVM refuses two collectors, so the launcher's gives way to a choice of the user's.
for option in $user_options; do
  case $option in
    -XX:+UseSerialGC | -XX:+UseParallelGC | -XX:+UseG1GC | -XX:+UseZGC | -XX:+UseShenandoahGC) collector= ;;
  esac
done

# Huge pages make the JVM faster under load. Many Linux systems give them only on request.
pages=
if grep -qsF '[madvise]' /sys/kernel/mm/transparent_hugepage/enabled; then
  pages=-XX:+UseTransparentHugePages
fi
