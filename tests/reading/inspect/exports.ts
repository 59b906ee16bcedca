/*
 * Files with the headers of public exports and data sets, and invented values. `right` is what a careful person would
 * map, with a list where several headers would do. A column that it leaves out should not be in the draft.
 */
export interface LookAlike {
  name: string;
  text: string;
  source?: string;
  right: Record<string, string | string[]>;
  /** Parts of the mapping that it must have. */
  has?: object;
}

/** `header: a, b, c` on each line is a column. A short one repeats. */
function csv(columns: string, delimiter = ',') {
  const parsed = columns
    .trim()
    .split(/\n| \| /)
    .map((line) => /^\s*(.*?): ?(.*)$/.exec(line)!)
    .map(([, header, values]) => ({ header, values: values.split(', ').map((value) => value.replace(/^_$/, '')) }));
  const rows = Array.from({ length: Math.max(...parsed.map(({ values }) => values.length)) }, (_, row) =>
    parsed.map(({ values }) => values[row % values.length]),
  );
  const quoted = (cell: string) => (cell.includes(delimiter) ? `"${cell}"` : cell);
  return [parsed.map(({ header }) => header), ...rows].map((row) => row.map(quoted).join(delimiter)).join('\n');
}

const SENT = '2026-01-13, 2026-01-14, 2026-01-15, 2026-01-16';
const ORDERED = '2026-01-11, 2026-01-12, 2026-01-12, 2026-01-13';
const DUE = '2026-01-18, 2026-01-19, 2026-01-20, 2026-01-21';
const CAME = '2026-01-17, 2026-01-22, 2026-01-19, _';
const ALL_CAME = '2026-01-17, 2026-01-22, 2026-01-19, 2026-01-20';
const MONEY = '12.40, 88.10, 31.00, 7.95';
const MORE = '112.40, 188.10, 131.00, 17.95';
const STATES = 'Delivered, Delivered, Delivered, In Transit';
const CITIES = 'Leeds, Hull, York, Bath';
const TIMES = '2026-01-13 08:00, 2026-01-13 08:10, 2026-01-13 08:20, 2026-01-13 08:30';

export const LOOK_ALIKES: LookAlike[] = [
  {
    name: 'DataCoSupplyChain.csv',
    text: csv(`Type: DEBIT, CASH | Days for shipping (real): 3, 3, 5, 2 | Days for shipment (scheduled): 4, 4, 4, 2
      Benefit per order: ${MONEY} | Sales per customer: ${MORE} | Delivery Status: Advance shipping, Advance shipping, Late delivery, Shipping on time
      Late_delivery_risk: 0, 0, 1, 0 | Category Id: 7, 9 | Category Name: Golf | Customer City: Reno | Customer Country: USA
      Customer Id: 71, 71, 85, 92 | Customer Segment: Consumer | Customer State: NV | Department Name: Outdoors | Market: Europe
      Order City: Leeds, Leeds, York, Bath | Order Country: UK | order date (DateOrders): 1/11/2026 22:56, 1/11/2026 22:56, 1/13/2026 9:10, 1/14/2026 9:10
      Order Id: 7001, 7001, 7002, 7003 | Order Item Id: 18001, 18002, 18003, 18004 | Order Item Product Price: ${MONEY}
      Order Item Quantity: 1, 2 | Sales: ${MORE} | Order Item Total: ${MORE} | Order Region: North | Order Status: COMPLETE, COMPLETE, PENDING, CLOSED
      Product Price: ${MONEY} | Product Status: 0 | shipping date (DateOrders): 1/14/2026 22:56, 1/14/2026 22:56, 1/18/2026 9:10, 1/16/2026 9:10
      Shipping Mode: Standard Class, Standard Class, First Class, Same Day`),
    right: {
      shipment_id: 'Order Id',
      shipment_date: ['shipping date (DateOrders)', 'order date (DateOrders)'],
      delivery_status: 'Delivery Status',
      delivery_days: 'Days for shipping (real)',
      promised_date: 'Days for shipment (scheduled)',
      is_late: ['Late_delivery_risk', 'Delivery Status'],
      destination: ['Order City', 'Order Country'],
      customer_id: 'Customer Id',
      service_type: 'Shipping Mode',
    },
    has: { dateOrder: 'MDY', values: { delivery_status: { 'Late delivery': 'DELIVERED' } } },
  },
  {
    name: 'delivery_history.csv',
    text: csv(`ID: 1, 3, 4, 15 | Project Code: 200-KE, 201-PE | PQ #: Pre-PQ | PO / SO #: SO-4, SO-4, SO-9, SO-12 | ASN/DN #: ASN-8, ASN-8, DN-2, DN-7
      Country: Kenya, Kenya, Peru, Laos | Fulfill Via: Direct, Direct, Depot, Depot | Shipment Mode: Air, Air, Truck, Ocean
      PQ First Sent to Client Date: Pre-PQ, Pre-PQ, 1/2/25, 1/3/25 | PO Sent to Vendor Date: 11/13/25, 11/13/25, Not captured, 12/1/25
      Scheduled Delivery Date: 2-Jan-26, 2-Jan-26, 9-Jan-26, 12-Jan-26 | Delivered to Client Date: 2-Jan-26, 2-Jan-26, 14-Jan-26, 11-Jan-26
      Delivery Recorded Date: 4-Jan-26, 4-Jan-26, 15-Jan-26, 11-Jan-26 | Vendor: Acme | Line Item Quantity: 19, 40 | Line Item Value: ${MORE}
      Unit Price: ${MONEY} | Manufacturing Site: Plant A | Weight (Kilograms): 13, See ASN-8, 40, 7 | Freight Cost (USD): 780.34, See ASN-8, 91.5, Invoiced Separately
      Line Item Insurance (USD): ${MONEY}`),
    right: {
      shipment_id: 'ASN/DN #',
      shipment_date: 'PO Sent to Vendor Date',
      shipment_cost: 'Freight Cost (USD)',
      delivery_status: 'Delivered to Client Date',
      carrier_id: 'Fulfill Via',
      delivery_date: 'Delivered to Client Date',
      package_weight_kg: 'Weight (Kilograms)',
      promised_date: 'Scheduled Delivery Date',
      origin: 'Manufacturing Site',
      destination: 'Country',
      transport_mode: 'Shipment Mode',
      currency: 'USD',
    },
    has: { combine: { shipment_cost: 'sum', package_weight_kg: 'sum' } },
  },
  {
    name: 'linehaul_data.csv',
    text: csv(`data: training | trip_creation_time: 2026-01-13 02:35:36.47, 2026-01-13 02:35:36.47, 2026-01-14 04:00:00.1, 2026-01-15 04:00:00.1
      route_schedule_uuid: sroute-eb7, sroute-eb7, sroute-a11, sroute-c90 | route_type: Carting, Carting, FTL, FTL | trip_uuid: trip-1531, trip-1531, trip-1532, trip-1533
      source_center: IND38AAA | source_name: Anand_DC | destination_center: IND39AAB | destination_name: Vapi_DC
      od_start_time: 2026-01-13 03:21:32, 2026-01-13 03:21:32, 2026-01-14 05:00:00, 2026-01-15 05:00:00
      od_end_time: 2026-01-13 04:47:45, 2026-01-13 04:47:45, 2026-01-14 09:00:00, 2026-01-16 09:00:00 | start_scan_to_end_scan: 86.0 | is_cutoff: True, False
      cutoff_timestamp: ${TIMES} | actual_distance_to_destination: 10.4, 18.9, 27.6, 36.1 | actual_time: 14, 24 | osrm_time: 11, 20 | osrm_distance: 11.9, 21.7 | segment_osrm_distance: 11.9, 9.7`),
    right: {
      shipment_id: 'trip_uuid',
      shipment_date: ['trip_creation_time', 'od_start_time'],
      delivery_date: 'od_end_time',
      delivery_status: 'od_end_time',
      origin: ['source_center', 'source_name'],
      destination: ['destination_center', 'destination_name'],
      distance_km: 'actual_distance_to_destination',
    },
  },
  {
    name: 'secure_4410_reports.csv',
    text: csv(`Order ID: 5001, 5002, 5003, 5004 | Shiprocket Created At: ${ORDERED} | Channel: Web | Status: DELIVERED, RTO DELIVERED, DELIVERED, OUT FOR DELIVERY
      Product Name: Mug | Product Quantity: 1, 2 | Customer Name: Asha, Ravi | Customer Mobile: 9000000001, 9000000002 | Address City: Pune, Agra
      Address State: MH | Payment Method: cod, prepaid | Product Price: ${MORE} | Order Total: ${MORE} | Weight (KG): 0.5, 1.2 | Charged Weight: 1, 1.5
      Courier Company: Xpressbees Surface, Ekart | AWB Code: 14000000001, 14000000007, 14000000019, 14000000023 | AWB Assigned Date: ${ORDERED}
      Pickup Location ID: 771 | Pickup Scheduled Date: ${ORDERED} | Order Picked Up Date: ${SENT} | Order Shipped Date: ${SENT} | EDD: ${DUE}
      Order Delivered Date: 2026-01-17, N/A, 2026-01-19, N/A | RTO Delivered Date: N/A, 2026-01-25, N/A, N/A | COD Charges: 30, 0 | Freight Total Amount: ${MONEY} | Shipping Charges: 0, 49`),
    right: {
      shipment_id: 'AWB Code',
      shipment_date: ['Order Picked Up Date', 'Order Shipped Date'],
      shipment_cost: 'Freight Total Amount',
      delivery_status: 'Status',
      carrier_id: 'Courier Company',
      delivery_date: 'Order Delivered Date',
      package_weight_kg: 'Weight (KG)',
      payment_type: 'Payment Method',
      promised_date: 'EDD',
      origin: 'Pickup Location ID',
      destination: 'Address City',
      customer_id: 'Customer Name',
    },
    has: { values: { delivery_status: { 'RTO DELIVERED': 'RETURNED', 'OUT FOR DELIVERY': 'IN_TRANSIT' } } },
  },
  {
    name: 'FedEx_invoice_2026-01-30.csv',
    text: csv(`Bill to Account Number: 100200300 | Invoice Date: 20260130 | Invoice Number: 812345678 | Original Amount Due: 449.85 | Current Balance: 449.85
      Ground Tracking ID Prefix: _ | Express or Ground Tracking ID: 770000000011, 770000000022, 770000000033, 770000000044
      Transportation Charge Amount: ${MONEY} | Net Charge Amount: ${MORE} | Service Type: Ground, 2Day | Shipment Date: 20260113, 20260114
      POD Delivery Date: 20260117, 20260119 | POD Delivery Time: 10:15 | POD Service Area Code: A1 | Actual Weight Amount: 4.0, 22.5 | Actual Weight Units: L, K
      Rated Weight Amount: 5, 23 | Rated Weight Units: L, K | Number of Pieces: 1 | Recipient Name: Pat | Recipient City: Reno, Waco | Recipient State: NV, TX
      Shipper City: Gary | Original Customer Reference: PO1, PO2 | Tracking ID Charge Description: Fuel Surcharge | Tracking ID Charge Amount: 1.20`),
    right: {
      shipment_id: 'Express or Ground Tracking ID',
      shipment_date: 'Shipment Date',
      shipment_cost: 'Net Charge Amount',
      delivery_status: 'POD Delivery Date',
      carrier_id: 'FEDEX',
      delivery_date: 'POD Delivery Date',
      package_weight_kg: 'Actual Weight Units',
      origin: 'Shipper City',
      destination: 'Recipient City',
      service_type: 'Service Type',
    },
  },
  {
    name: 'ups_billing.csv',
    text: csv(`Account Number: A1B2C3 | Invoice Date: 2026-01-30 | Invoice Number: 0000A1B2C3056 | Invoice Currency Code: USD | Invoice Amount: 139.45
      Transaction Date: 2026-01-13, 2026-01-13, 2026-01-14, 2026-01-14 | Lead Shipment Number: 1ZA1, 1ZA1, 1ZB7, 1ZB7 | Tracking Number: 1ZA1, 1ZA1, 1ZB7, 1ZB7
      Entered Weight: 4, 0, 9, 0 | Entered Weight Unit of Measure: L | Billed Weight: 5, 0, 9, 0 | Billed Weight Unit of Measure: L | Zone: 004
      Charge Description: Ground, Fuel Surcharge | Incentive Amount: 1.10, 0.20 | Net Amount: ${MONEY} | Sender City: Gary | Receiver City: Reno, Reno, Waco, Waco`),
    right: {
      shipment_id: 'Tracking Number',
      shipment_date: 'Transaction Date',
      shipment_cost: 'Net Amount',
      carrier_id: 'UPS',
      package_weight_kg: ['Entered Weight Unit of Measure', 'Billed Weight Unit of Measure'],
      origin: 'Sender City',
      destination: 'Receiver City',
      currency: 'Invoice Currency Code',
    },
    has: { combine: { shipment_cost: 'sum' } },
  },
  {
    name: 'truck trips.csv',
    text: csv(`GpsProvider: TRACKCO | BookingID: MV0001, MV0007, VC0012, VC0031 | Market/Regular: Market | BookingID_Date: ${ORDERED} | vehicle_no: KA01X1, TN02Y2
      Origin_Location: Hosur | Destination_Location: Pune, Agra | Org_lat_lon: 13.1 80.1 | Data_Ping_time: ${TIMES} | Planned_ETA: ${DUE} | Current_Location: NH4
      actual_eta: ${ALL_CAME} | ontime: G, _ | delay: _, R | trip_start_date: ${SENT} | trip_end_date: _ | TRANSPORTATION_DISTANCE_IN_KM: 320, 1103
      vehicleType: 32 FT | Minimum_kms_to_be_covered_in_a_day: 250 | Driver_Name: Ram, Raj | customerID: C01, C02 | supplierID: S9 | Material Shipped: Brackets`),
    right: {
      shipment_id: 'BookingID',
      shipment_date: 'trip_start_date',
      delivery_status: 'actual_eta',
      delivery_date: 'actual_eta',
      promised_date: 'Planned_ETA',
      origin: 'Origin_Location',
      destination: 'Destination_Location',
      customer_id: 'customerID',
      distance_km: 'TRANSPORTATION_DISTANCE_IN_KM',
    },
  },
  {
    name: 'logistics_performance.csv',
    text: csv(`Shipment_ID: SH1, SH2, SH3, SH4 | Origin_Warehouse: W_MIA | Destination: ${CITIES} | Carrier: UPS, DHL | Shipment_Date: ${SENT} | Delivery_Date: ${CAME}
      Weight_kg: 25.7, 3.1 | Cost: ${MONEY} | Status: Delivered, Delayed, Delivered, Lost | Distance_miles: 291, 1225 | Transit_Days: 4, 8, 4, 3`),
    right: {
      shipment_id: 'Shipment_ID',
      shipment_date: 'Shipment_Date',
      shipment_cost: 'Cost',
      delivery_status: 'Status',
      carrier_id: 'Carrier',
      delivery_date: 'Delivery_Date',
      delivery_days: 'Transit_Days',
      package_weight_kg: 'Weight_kg',
      origin: 'Origin_Warehouse',
      destination: 'Destination',
      distance_km: 'Distance_miles',
    },
    has: { columns: { distance_km: { unit: 'mi' } }, values: { delivery_status: { Lost: 'FAILED' } } },
  },
  {
    name: 'Marketplace Sale Report.csv',
    text: csv(`index: 0, 1, 2, 3 | Order ID: 405-801-57, 171-919-11, 404-068-72, 403-961-81 | Date: 01-13-26, 01-14-26 | Status: Cancelled, Shipped - Delivered to Buyer, Shipped, Shipped
      Fulfilment: Merchant | ship-service-level: Standard, Expedited | SKU: A1, B2 | Qty: 1 | currency: INR | Amount: ${MORE} | ship-city: ${CITIES} | ship-state: KA | B2B: False`),
    right: {
      shipment_id: 'Order ID',
      shipment_date: 'Date',
      delivery_status: 'Status',
      destination: 'ship-city',
      service_type: 'ship-service-level',
      currency: 'currency',
    },
  },
  {
    name: 'Superstore.csv',
    text: csv(`Row ID: 1, 2, 3, 4 | Order ID: CA-1, CA-1, CA-7, US-2 | Order Date: 13/01/2026 | Ship Date: 16/01/2026 | Ship Mode: Second Class, Second Class, Standard Class, Same Day
      Customer ID: CG-1, CG-1, DV-2, SO-3 | Customer Name: Cy | City: Hull, Hull, York, Bath | Country: UK | Product ID: F1, F2 | Sales: ${MORE} | Quantity: 2 | Profit: 4.1
      Shipping Cost: ${MONEY} | Order Priority: High`),
    right: {
      shipment_id: 'Order ID',
      shipment_date: 'Ship Date',
      shipment_cost: 'Shipping Cost',
      priority_level: 'Order Priority',
      destination: 'City',
      customer_id: 'Customer ID',
      service_type: 'Ship Mode',
    },
    has: { combine: { shipment_cost: 'sum' }, dateOrder: 'DMY' },
  },
  {
    name: 'erp_orders.csv',
    text: csv(`orderID: 10248, 10249, 10250, 10251 | customerID: VI, TO | employeeID: 5, 6 | orderDate: ${ORDERED} | requiredDate: ${DUE} | shippedDate: ${SENT}
      shipVia: 3, 1, 2, 1 | freight: ${MONEY} | shipName: Vins | shipAddress: 5 High St | shipCity: ${CITIES} | shipCountry: UK`),
    right: {
      shipment_id: 'orderID',
      shipment_date: 'shippedDate',
      shipment_cost: 'freight',
      carrier_id: 'shipVia',
      promised_date: 'requiredDate',
      destination: 'shipCity',
      customer_id: 'customerID',
    },
  },
  {
    name: 'labels.csv',
    text: csv(`Order Number: 1001, 1002, 1003, 1004 | Ship Date: ${SENT} | Tracking Number: 9400100000000000000011, 9400100000000000000028, 9400100000000000000035, 9400100000000000000042
      Provider: USPS, UPS | Service: Priority Mail | Weight (oz): 12, 40 | Order Total: ${MORE} | Shipping Paid: 5.00 | Label Cost: ${MONEY} | Insurance Cost: 0.00 | Ship To City: ${CITIES} | Ship From City: Gary`),
    right: {
      shipment_id: 'Tracking Number',
      shipment_date: 'Ship Date',
      shipment_cost: 'Label Cost',
      carrier_id: 'Provider',
      package_weight_kg: 'Weight (oz)',
      origin: 'Ship From City',
      destination: 'Ship To City',
      service_type: 'Service',
    },
    has: { columns: { package_weight_kg: { unit: 'oz' } } },
  },
  {
    name: 'Sendungen_KW03.csv',
    text: `Sendungsliste\nErstellt am;20.01.2026\n\n${csv(
      `Pos: 1, 2, 3, 4 | Sendungsnummer: 0034001, 0034009, 0034017, 0034025 | Versanddatum: 13.01.2026, 14.01.2026 | Spediteur: Nordfracht | Empfänger Ort: Köln, Ulm
      Gewicht (kg): 12,5, 3,0 | Warenwert: 400,00 | Frachtkosten: 18,40, 7,95 | Liefertermin: 16.01.2026 | Zustelldatum: 15.01.2026, 19.01.2026, 15.01.2026, _
      Status: zugestellt, zugestellt, zugestellt, unterwegs`,
      ';',
    )}\nSumme;;;;;31,0;;52,70;;;`,
    right: {
      shipment_id: 'Sendungsnummer',
      shipment_date: 'Versanddatum',
      shipment_cost: 'Frachtkosten',
      delivery_status: 'Status',
      carrier_id: 'Spediteur',
      delivery_date: 'Zustelldatum',
      package_weight_kg: 'Gewicht (kg)',
      promised_date: 'Liefertermin',
      destination: 'Empfänger Ort',
    },
    has: { where: `not starts_with(coalesce("Pos", ''), 'Summe')` },
  },
  {
    name: 'envios.csv',
    text: csv(`Nº de guía: G101, G102, G107, G109 | Fecha de envío: ${SENT} | Transportista: Rayo | Origen: León | Destino: Vigo, Lugo | Peso: 4 kg, 900 g
      Costo de envío: ${MONEY} | Fecha estimada de entrega: ${DUE} | Fecha de entrega: ${CAME} | Estado: Entregado, Entregado, Entregado, En tránsito`),
    right: {
      shipment_id: 'Nº de guía',
      shipment_date: 'Fecha de envío',
      shipment_cost: 'Costo de envío',
      delivery_status: 'Estado',
      carrier_id: 'Transportista',
      delivery_date: 'Fecha de entrega',
      package_weight_kg: 'Peso',
      promised_date: 'Fecha estimada de entrega',
      origin: 'Origen',
      destination: 'Destino',
    },
  },
  {
    name: 'loads.csv',
    text: csv(`LOADNO: 88101, 88102, 88105, 88109 | SCAC: ABCD, WXYZ | SHIPDATE: ${SENT} | Delivery Date: ${DUE} | Actual Delivery Date: ${CAME} | Freight Class: 70, 85
      Linehaul: ${MONEY} | Fuel Surcharge: 3.10 | Total Charges: ${MORE} | WGT LBS: 4400, 12000 | Miles: 410, 95 | Mode: LTL, TL | On Time: Y, N, Y, _`),
    right: {
      shipment_id: 'LOADNO',
      shipment_date: 'SHIPDATE',
      shipment_cost: 'Total Charges',
      delivery_status: 'Actual Delivery Date',
      carrier_id: 'SCAC',
      delivery_date: 'Actual Delivery Date',
      package_weight_kg: 'WGT LBS',
      promised_date: 'Delivery Date',
      is_late: 'On Time',
      transport_mode: 'Mode',
      distance_km: 'Miles',
    },
    has: { columns: { package_weight_kg: { unit: 'lb' } } },
  },
  {
    name: 'host.txt',
    text: '4471001|20260113|12.50|DELIVERED\n4471009|20260114|7.25|IN TRANSIT\n4471017|20260114|9.00|DELIVERED',
    right: { shipment_id: '"position":1', shipment_date: '"position":2', delivery_status: '"position":4' },
    has: { headerRow: 0 },
  },
  {
    name: 'track.json',
    text: JSON.stringify({
      count: 2,
      result: {
        parcels: ['P1', 'P2'].map((id, i) => ({
          id,
          carrier: { name: 'Kestrel' },
          sent: { day: '2026-01-13' },
          status: ['delivered', 'in_transit'][i],
          weight: { value: 4, unit: 'lb' },
          scans: [{ code: 'PU', at: '2026-01-13T09:00:00Z' }],
        })),
      },
    }),
    right: {
      shipment_id: 'result.parcels.id',
      shipment_date: 'result.parcels.sent.day',
      delivery_status: 'result.parcels.status',
      carrier_id: 'result.parcels.carrier.name',
      package_weight_kg: 'result.parcels.weight.unit',
    },
    has: { records: 'result.parcels' },
  },
  {
    name: 'scans.csv',
    text: csv(
      `Tracking Number: T1, T1, T2, T2 | Scan Date: 2026-01-13, 2026-01-15 | Scan Time: 08:10, 14:30 | Status: Picked up, Delivered | Location: ${CITIES}`,
    ),
    source: 'delivery_events',
    right: {
      event_id: 'Tracking Number',
      shipment_id: 'Tracking Number',
      event_type: 'Status',
      event_ts: 'Scan Time',
      location_scan: 'Location',
    },
  },
  {
    name: 'fridge.csv',
    text: `Serial #,D0C1\nModel,TR-16\nTime zone,UTC+13:00\nFirst reading,15/01/26 11:14:02\nAverage reading,7.4 °C\nIndex,Date,Time,Reading (°F),Type
1,15/01/26,11:14:02,41\n2,15/01/26,11:24:02,42.8\n3,15/01/26,11:34:02,41,Mark`,
    source: 'logger_readings',
    right: { logger_id: 'Serial #', timestamp: 'Time', temperature: 'Reading (°F)' },
    has: { padRows: true, timeZone: {}, columns: { temperature: { unit: 'F' } } },
  },
  {
    name: 'store.csv',
    text: `\nDatabase Valid\n  Sensor:,Thermistor/RH\n  Serial No:,0101-00042\n  Data Starts:,00:00 21/Jan/2026\n\nTime, Temperature (C),Humidity (RH(%)),
00:00:00 21/Jan/2026,5.5,40.5,\n00:30:00 21/Jan/2026,5.4,40.4,`,
    source: 'logger_readings',
    right: { logger_id: 'Serial No', timestamp: 'Time', temperature: 'Temperature (C)', humidity: 'Humidity (RH(%))' },
  },
  {
    name: 'Case 2 2026-01-14.csv',
    text: `Date/Time,Date/Time,No.1,No.2\nDate/Time,Date/Time,ch1,ch2\n,,°C,%\n2026-01-13 15:51:00,46035.66,5.5,51\n2026-01-13 16:06:00,46035.67,5.6,52`,
    source: 'logger_readings',
    right: { logger_id: 'fileName', timestamp: '"position":1', temperature: 'No.1', humidity: 'No.2' },
  },
  {
    name: 'usb.txt',
    text: `Van 3,Time,Celsius(°C),High Alarm,Low Alarm,Humidity(%rh),dew point(°C),Serial Number
1,2026-01-13 08:00:00,4.5,8,2,61.5,-2.2,010045871\n2,2026-01-13 08:05:00,5.0,8,2,61.0,-1.9\n3,2026-01-13 08:10:00,5.0,8,2,60.0,-2.0`,
    source: 'logger_readings',
    right: {
      logger_id: 'fileName',
      timestamp: 'Time',
      temperature: 'Celsius(°C)',
      humidity: 'Humidity(%rh)',
    },
  },
  {
    name: 'button.csv',
    text: `1-Wire/iButton Part Number: DS1921G-F5\n1-Wire/iButton Registration Number: 5A000000412B21\nSample Rate:  Every 10 minute(s)\n\nDate/Time,Unit,Value
1/13/26 8:01:00 AM,F,40.1\n1/13/26 8:11:00 AM,F,41.0`,
    source: 'logger_readings',
    right: { logger_id: 'Registration Number', timestamp: 'Date/Time', temperature: 'Unit' },
  },
  {
    name: 'reefers.csv',
    text: csv(
      `Vehicle No: T1, T2 | GPS Time: ${TIMES} | Lat: 19.1 | Lon: 72.9 | Engine Temp: 88 | Set Point: 4 | Cargo Temp F: 39.2, 41`,
    ),
    source: 'iot_telemetry',
    right: {
      truck_id: 'Vehicle No',
      timestamp: 'GPS Time',
      temperature: 'Cargo Temp F',
      latitude: 'Lat',
      longitude: 'Lon',
    },
  },
  {
    name: 'dhl_invoice.csv',
    text: csv(`Invoice Number: LHR001 | Invoice Date: 20260130 | Shipment Number: 1234567011, 1234567022, 1234567033, 1234567044
      Shipment Date: 20260113 | Product Name: EXPRESS WORLDWIDE | Senders City: Leeds | Receivers City: Lyon | Weight (kg): 2.5 | Currency: GBP
      Total amount (excl. VAT): ${MONEY} | Total amount (incl. VAT): ${MORE} | Weight Charge: 5.5, 6.5`),
    right: {
      shipment_id: 'Shipment Number',
      shipment_date: 'Shipment Date',
      shipment_cost: 'Total amount (excl. VAT)',
      carrier_id: 'DHL',
      package_weight_kg: 'Weight (kg)',
      origin: 'Senders City',
      destination: 'Receivers City',
      service_type: 'Product Name',
      currency: 'Currency',
    },
  },
  {
    name: 'raum.csv',
    text: 'Seriennummer: 36700417\n\nid;Datum / Uhrzeit;Kühlraum Nord[°C]\n1;13.01.2026 08:00:00;4,5\n2;13.01.2026 08:10:00;4,6',
    source: 'logger_readings',
    right: { logger_id: 'Seriennummer', timestamp: 'Datum / Uhrzeit', temperature: 'Kühlraum Nord[°C]' },
  },
  {
    name: 'estimates.csv',
    text: csv(
      `Sr No: 1, 2, 3, 4 | Consignment: K41, K47, K52, K58 | Booked On: ${SENT} | Est. Delivery: ${DUE} | Item: Lamp | Price: ${MORE} | Status: ${STATES}`,
    ),
    right: {
      shipment_id: 'Consignment',
      shipment_date: 'Booked On',
      delivery_status: 'Status',
      promised_date: 'Est. Delivery',
    },
  },
];
