// Arrays, a J1939 transfer, a ramp, an address and a stored variable, through the C interface.
#include <assert.h>
#include <string.h>
#include <target_charger.h>
#include <target_pack.h>

static target_pack_t pack;
static target_charger_t charger;
static uint32_t now;
static bool has_moved_id;

static void exchange(void) {
  for (bool has_sent = true; has_sent;) {
    cw_frame_t frame;
    has_sent = false;
    if (target_pack_next_frame(&pack, 0, &frame)) {
      has_moved_id = has_moved_id || frame.id == 0x1806E7F4;
      target_charger_receive(&charger, now, 0, &frame);
      has_sent = true;
    }
    if (target_charger_next_frame(&charger, 0, &frame)) {
      target_pack_receive(&pack, now, 0, &frame);
      has_sent = true;
    }
  }
}

static int32_t limit_after(uint32_t milliseconds) {
  for (exchange(); milliseconds-- > 0; exchange()) {
    target_pack_advance(&pack, ++now);
    target_charger_advance(&charger, now);
  }
  return target_charger_outputs(&charger).limit_ma;
}

int main(void) {
  const target_pack_config_t of_pack = {0xE7};
  const target_charger_config_t of_charger = {0xE7};
  const target_charger_inputs_t permitted = {true};
  target_pack_inputs_t inputs = target_pack_initial_inputs();
  target_pack_start(&pack, now, &inputs, &of_pack);
  target_charger_start(&charger, now, &permitted, &of_charger);

  // It rises by 20 A each second, to the 25 A that the table gives for 50 degrees.
  assert(limit_after(500) == 10000 && limit_after(1000) == 25000 && has_moved_id);
  inputs.cell_mv[11] = 4200;
  target_pack_set_inputs(&pack, now, &inputs);
  assert(limit_after(1000) == 0);

  // The record's header and the value's take 14 bytes, and its two cells say: stored, and 1.
  uint8_t record[TARGET_CHARGER_LOG_RECORD_BYTES];
  target_charger_save_logs(&charger, record);
  assert(record[14] == 1 && record[22] == 1);
  memset(&charger, 0, sizeof charger);
  target_charger_start(&charger, now, &permitted, &of_charger);
  assert(target_charger_load_logs(&charger, record, sizeof record));
  inputs.cell_mv[11] = 4199;
  target_pack_set_inputs(&pack, now, &inputs);
  assert(limit_after(3000) == 25000);
  target_charger_save_logs(&charger, record);
  assert(record[22] == 2);
  return 0;
}
