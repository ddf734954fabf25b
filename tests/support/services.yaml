# A CANopen device with each service that a node has only if it asks for it.
format: 1
name: services
engine: portable
bitrate: 125 kbit/s

roles:
  device:
    canopen:
      node_id: 5
      identity: {vendor_id: 0x11, product_code: 0x22, revision: 0x33, serial_number: 0x80000044}
      sync: true
      store: true
      lss: {bitrates: [125 kbit/s, 250 kbit/s]}
      spare_consumers: 1
      error_history: 2
      short_pdo_emcy: true
      node_guarding: true
      emergencies:
        hot: {code: 0x4210, when: temperature > 80 °C, register: temperature}
      objects:
        voltage: {index: 0x2000, type: u16, scale: 0.1 V, access: ro, source: input}
        temperature: {index: 0x2001, type: i8, scale: 1 °C, access: ro, source: input}
        current: {index: 0x2002, type: u16, scale: 1 A, range: [0 A, 50 A], access: rw, default: 3 A}
        mode: {index: 0x2003, type: u8, access: rw}
        secret: {index: 0x2004, type: u32, access: rw, mappable: false}
        energy: {index: 0x2005, type: u64, access: ro, source: input}
        place: {index: 0x2006, type: text, length: 12, access: rw, source: data, default: hall}
      tpdos:
        report: {number: 1, every: 100 ms, map: [voltage], mapping: variable}
        change: {number: 2, map: [voltage], on_change: true, inhibit: 50 ms}
      rpdos:
        command: {number: 1, cob_id: 0x200 + node_id, map: [current], mapping: variable, deadline: 0 ms}
