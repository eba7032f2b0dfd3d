#include "experiments/compare/worker.h"

#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "experiments/compare/contenders.h"
#include "experiments/compare/timing.h"
#include "problem/messages.h"

enum { MESSAGE_SIZE = 1024 };

/* The byte that a child sends first. */
enum { REPLY_FOLLOWS = 'r', STILL_WORKING = 'w' };

static int socket_to_parent = -1; /* in a child */

const char *status_name(oq_status status) {
    return status == STATUS_CRASHED   ? "crashed"
           : status == STATUS_TIMEOUT ? "timeout"
                                      : oq_status_name(status);
}

double time_limit_for(const oq_method *method, double given, double for_plugins) {
    return !isnan(given) ? given : is_from_plugin(method) ? for_plugins : 0;
}

static bool send_whole(int socket, const void *bytes, size_t size) {
    return send(socket, bytes, size, MSG_NOSIGNAL) == (ssize_t)size;
}

/* False at the deadline, or if the other end has gone. */
static bool receive_whole(int socket, char *bytes, size_t size, double deadline) {
    for (size_t done = 0; done < size;) {
        const double seconds = fmin(fmax(deadline - seconds_now(), 0), 1000);
        const int ready = poll(&(struct pollfd){socket, POLLIN}, 1, (int)ceil(1000 * seconds));
        const ssize_t got = ready > 0 ? recv(socket, bytes + done, size - done, 0) : 0;
        if (ready > 0 ? got <= 0 : seconds == 0)
            return false;
        done += (size_t)got;
    }
    return true;
}

void worker_restart_clock(void) {
    if (socket_to_parent >= 0)
        send_whole(socket_to_parent, &(const char){STILL_WORKING}, 1);
}

static bool receive_reply(const worker *self, char *reply, double *deadline) {
    for (char first = STILL_WORKING; first == STILL_WORKING;) {
        *deadline = seconds_now() + self->time_limit;
        if (!receive_whole(self->socket, &first, 1, *deadline))
            return false;
    }
    return receive_whole(self->socket, reply, self->call_size + MESSAGE_SIZE, *deadline);
}

/* A reply is the call, and then the text of its message. */
static _Noreturn void serve(const worker *self, int socket, char *reply) {
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    socket_to_parent = socket;
    setrlimit(RLIMIT_CORE, &(const struct rlimit){0, 0});
    while (receive_whole(socket, reply, self->call_size, INFINITY)) {
        self->task(self->context, reply);
        snprintf(reply + self->call_size, MESSAGE_SIZE, "%s",
                 ((oq_result *)(void *)reply)->message);
        fflush(NULL);
        send_whole(socket, &(const char){REPLY_FOLLOWS}, 1);
        send_whole(socket, reply, self->call_size + MESSAGE_SIZE);
    }
    _exit(0);
}

static bool start(worker *self, char *reply) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        return false;
    fflush(NULL);
    const pid_t child = fork();
    close(ends[child != 0]);
    if (child == 0)
        serve(self, ends[1], reply);
    if (child < 0)
        close(ends[0]);
    self->child = child > 0 ? child : 0;
    self->socket = ends[0];
    return child > 0;
}

/* Returns the status of waitpid. A child that has died already keeps its own. */
static int end_child(worker *self) {
    int status = 0;
    kill(self->child, SIGKILL);
    waitpid(self->child, &status, 0);
    close(self->socket);
    self->child = 0;
    return status;
}

static oq_result lost_call(worker *self, bool is_late) {
    const int status = end_child(self);
    char text[MESSAGE_SIZE];
    if (is_late)
        snprintf(text, sizeof text, "it was stopped at the time limit of %g s", self->time_limit);
    else if (WIFSIGNALED(status))
        snprintf(text, sizeof text, "it crashed (%s)", strsignal(WTERMSIG(status)));
    else
        snprintf(text, sizeof text, "it ended its process, with the status %d",
                 WEXITSTATUS(status));
    return oq_no_value(is_late ? STATUS_TIMEOUT : STATUS_CRASHED, keep_message(text));
}

void worker_run(worker *self, void *call) {
    if (self->time_limit == 0) {
        self->task(self->context, call);
        return;
    }
    oq_result *result = call;
    const size_t size = self->call_size + MESSAGE_SIZE;
    char *reply = calloc(size, 1);
    const bool is_ready = reply && (self->child || start(self, reply));
    double deadline = INFINITY;
    if (!is_ready) {
        *result = oq_no_value(OQ_NO_MEMORY, "no process could be started for it");
    } else if (send_whole(self->socket, call, self->call_size) &&
               receive_reply(self, reply, &deadline)) {
        memcpy(call, reply, self->call_size);
        reply[size - 1] = '\0';
        result->message = keep_message(reply + self->call_size);
    } else {
        *result = lost_call(self, seconds_now() >= deadline);
    }
    free(reply);
}

void worker_stop(worker *self) {
    if (self->child)
        end_child(self);
}
