/* Steepest descent as a plug-in, built without the library: the public interface is enough for it.
 */
#include <oscquad/oscquad.h>

extern const oq_method oq_steepest_descent;

const oq_method *oq_plugin_method(size_t index) {
    static oq_method own;
    own = oq_steepest_descent;
    own.name = "my-descent";
    own.summary = "from a plug-in";
    return index == 0 ? &own : NULL;
}
