/* /dev/pio0: the rp1-pio driver and the firmware behind it. It notes each transfer with the set-up
   of its machine, and pio.py works out what the pins did. */
#include "pi.h"
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/uio.h>
#include <unistd.h>

#define MACHINES 4
#define SLOTS 32
#define FIFO_WORDS 16

/* Mirrored by _RECORD in pio.py. The data follows it. */
struct pio_record {
    double time_s;
    uint32_t machine, start, clkdiv, execctrl, shiftctrl, pinctrl;
    uint32_t connected, outputs, levels, length;
    uint16_t memory[SLOTS];
};

static struct machine {
    int client, enabled; /* a descriptor, or 0 */
    uint32_t start, clkdiv, execctrl, shiftctrl, pinctrl, buffer_bytes, buffers;
    uint32_t timed_bytes;
    double timed_s, busy_until_s;
} machines[MACHINES];
static uint16_t memory[SLOTS];
static int slot_client[SLOTS];
static uint32_t connected, outputs, levels = ~0u; /* nothing says that a pin starts low */
static pthread_mutex_t firmware = PTHREAD_MUTEX_INITIALIZER;

/* How long the machine takes to use up these words. It knows OUT, MOV and JMP Y--. */
static double duration_s(struct machine *m, const uint32_t *words, uint32_t length) {
    uint32_t at = m->start, y = 0;
    uint64_t bit = 0, cycles = 0;
    for (uint64_t steps = 0; steps < 100ull * length * 8; steps++) {
        uint16_t opcode = memory[at];
        uint32_t next = at == (m->execctrl >> 12 & 31) ? m->execctrl >> 7 & 31 : (at + 1) % SLOTS;
        if (opcode >> 13 == 3) {
            if (bit >= length * 8ull) break;
            if ((opcode >> 5 & 7) == 2) y = words[bit / 32];
            bit += opcode & 31 ?: 32;
        } else if ((opcode & 0xE0E0) == 0x0080 && y--) {
            next = opcode & 31;
        }
        cycles += 1 + (opcode >> 8 & 31);
        at = next;
    }
    return cycles * (m->clkdiv / 65536.0) / 200e6;
}

static int transfer(int client, const uint16_t *fields, const void *data) {
    struct machine *m = &machines[fields[0]];
    uint32_t length = fields[2];
    if (m->client != client || fields[1] || !length || length % 4 || !data || !m->buffers)
        return fail(EINVAL);
    if (state->pio_errno) return fail(state->pio_errno);
    if (!m->enabled) return fail(ETIMEDOUT);
    if (length > m->buffer_bytes) __atomic_add_fetch(&state->torn_count, 1, __ATOMIC_SEQ_CST);
    if (length != m->timed_bytes) /* timed once, so that a benchmark does not count this */
        m->timed_s = duration_s(m, data, m->timed_bytes = length);

    if (state->pio_queues) sleep_until(m->busy_until_s - (m->buffers - 1) * m->timed_s);
    double now = now_s();
    struct pio_record header = {
        now > m->busy_until_s ? now : m->busy_until_s, fields[0], m->start, m->clkdiv, m->execctrl,
        m->shiftctrl, m->pinctrl, connected, outputs, levels, length,
    };
    memcpy(header.memory, memory, sizeof memory);
    m->busy_until_s = header.time_s + m->timed_s;
    if (state->recording) {
        int file = open_own("emulator/pio", O_WRONLY | O_APPEND);
        struct iovec parts[] = {{&header, sizeof header}, {(void *)data, length}};
        if (writev(file, parts, 2) < 0) abort();
        close(file);
    }
    __atomic_add_fetch(&state->transfer_count, 1, __ATOMIC_SEQ_CST);
    if (!state->pio_queues) sleep_until(m->busy_until_s - m->timed_s * FIFO_WORDS * 4 / length);
    return 0;
}

/* From the top down, as the Pico SDK does, with jumps moved along. */
static int add_program(int client, const uint16_t *fields) {
    int count = fields[0];
    if (count > SLOTS || (fields[1] != 0xFFFF && fields[1] + count > SLOTS)) return fail(EINVAL);
    for (int offset = SLOTS - count; offset >= 0; offset--) {
        int taken = fields[1] != 0xFFFF && fields[1] != offset;
        for (int i = 0; i < count; i++) taken |= slot_client[offset + i];
        if (taken) continue;
        for (int i = 0; i < count; i++) {
            memory[offset + i] = fields[2 + i] + (fields[2 + i] >> 13 ? 0 : offset);
            slot_client[offset + i] = client;
        }
        return offset;
    }
    return fail(EBUSY);
}

static int claim(int client) {
    for (int i = 0; i < MACHINES; i++) {
        if (machines[i].client || state->pio_machines_taken >> i & 1) continue;
        machines[i] = (struct machine){.client = client};
        return i;
    }
    return fail(EBUSY);
}

static int set_up(int client, int number, const uint16_t *fields, const uint32_t *words) {
    if (number == 20) return fields[0] ? fail(EINVAL) : claim(client);
    if (number == 11) return add_program(client, fields);
    if (number == 51) {
        if (fields[0] >= 28) return fail(EINVAL);
        connected = (connected & ~(1u << fields[0])) | (fields[1] == 7) << fields[0];
        return 0;
    }
    if (number == 37) {
        for (int i = 0; i < MACHINES; i++)
            if (fields[0] >> i & 1) machines[i].enabled = fields[1] & 0xFF;
        return 0;
    }
    if (fields[0] >= MACHINES || machines[fields[0]].client != client) return fail(EINVAL);
    struct machine *m = &machines[fields[0]];
    switch (number) {
    case 0:
        if (fields[1] || !fields[2] || fields[2] % 4 || !fields[3] || fields[3] > 4)
            return fail(EINVAL);
        m->buffer_bytes = fields[2], m->buffers = fields[3];
        break;
    case 30:
        m->enabled = m->timed_bytes = 0, m->start = fields[1];
        m->clkdiv = words[1], m->execctrl = words[2], m->shiftctrl = words[3], m->pinctrl = words[4];
        break;
    case 35: levels = (levels & ~words[2]) | (words[1] & words[2]); break;
    case 36: outputs = (outputs & ~words[2]) | (words[1] & words[2]); break;
    }
    return 0;
}

int pio_ioctl(int client, unsigned long request, void *argument) {
    /* The size of each request's structure in the kernel's rp1_pio_if.h, on a 64-bit system. */
    static const uint8_t sizes[256] = {
        [0] = 8, [1] = 16, [11] = 68, [20] = 2, [30] = 20, [33] = 2, [35] = 12, [36] = 12,
        [37] = 4, [51] = 4,
    };
    int number = request & 0xFF, size = request >> 16 & 0x3FFF;
    if (!sizes[number]) return fail(EOPNOTSUPP);
    if (size != sizes[number]) return fail(EINVAL);
    union {
        uint16_t fields[64];
        uint32_t words[32];
        void *pointers[16];
    } copy;
    memset(&copy, 0xAA, sizeof copy);
    memcpy(&copy, argument, size);
    if (number == 1)
        return copy.fields[0] < MACHINES ? transfer(client, copy.fields, copy.pointers[1]) : fail(EINVAL);
    pthread_mutex_lock(&firmware);
    int result = set_up(client, number, copy.fields, copy.words);
    pthread_mutex_unlock(&firmware);
    if (result > 0) memcpy(argument, &copy, result); /* the driver's quirk, even past the structure */
    return result;
}

/* The pins stay as they are. */
void pio_close(int client) {
    pthread_mutex_lock(&firmware);
    for (int i = 0; i < MACHINES; i++) {
        if (machines[i].client != client) continue;
        if (machines[i].busy_until_s > now_s() + 1e-3) state->torn_count++;
        machines[i] = (struct machine){0};
    }
    for (int i = 0; i < SLOTS; i++)
        if (slot_client[i] == client) slot_client[i] = 0;
    pthread_mutex_unlock(&firmware);
}
