# The trade's words for each column, from which `inspect` drafts a mapping. docs/extending.md describes the fields.
also: shipment package parcel consignment sendung envio colis
columns:
  shipment_id:
    sure: >-
      shipment id, tracking|track|trk|trkg id, awb|hawb|airwaybill, air waybill|bill, waybill|wbn, tracking,
      consignment|connote|cn|docket|lr, pro|probill id, parcel|package|pkg id, load id, bol|hbl|bl, bill lading, b l,
      asn, delivery note, delivery|dispatch|despatch id, freight|transport order id, trip id, shipment, parcel, load, pro,
      sendung|paket|frachtbrief|lieferschein|zending|spedizione id, sendung, guia|rastreio|rastreamento|seguimiento|cte, ct e,
      envio|expedition|expedicion|colis|suivi|remessa|albaran id, 运单|快递单|物流单|追跡|伝票, 送り状, resi
    weak: >-
      booking id, mawb|mbl, container id, job id, barcode, order id, auftrag|bestell|pedido|commande|ordine|订单|注文 id,
      reference|ref|referenz|referencia, po id, vbeln|tknum, invoice id, nota fiscal, id, order
    also: express ground dn courier house air way note amazon sale unique
    never: >-
      line item row sr sl serial index unnamed sku product customer phone mobile zip postal pin pincode account prefix url
      link status type count total charge cost weight date rto return master parent vehicle driver employee user eway
  shipment_date:
    sure: >-
      actual ship|shipped|shipping|shipment|pickup|dispatch|departure, ship|shipped|shipping|shipment,
      dispatch|dispatched|despatch|despatched, pickup|pickedup|collection|collected, pick|picked up, pu date, p u date,
      departure|departed|atd, trip start, sent|send, good issue, actual good|gds movement|mvmt|mvmnt, tender|tendered, load|loading date,
      versand|versandt|abhol|abholung|verzend|verzonden|lade, envio|despacho|expedicion|salida|embarque|postagem|coleta|recogida,
      expedition|envoi|enlevement|depart|spedizione|partenza|ritiro, 发货|揽收|出荷|発送, wadat ist
    weak: >-
      manifest|manifested, booking|booked, awb|lr|docket|cn|consignment|label|bol, start|started, fulfilled|fulfillment,
      scheduled|planned|estimated|expected pickup|ship|shipping|departure|dispatch, etd, po sent to vendor, transaction,
      order|ordered|purchase|placed, created|creation|create, accept|accepted, date, day,
      auftrag|bestell|pedido|commande|ordine|compra|emissao|erstellt|下单, invoice|billing|rechnung
    also: order carrier first
    never: >-
      delivery delivered arrival arrived eta edd due promised pod return rto cancel cancelled updated modified birth hire
      tracking status expiry pq quote attempt by limit deadline latest end scheduled planned estimated expected requested liefer entrega livraison
    combine: min
    fallback: delivery_date
    statedIn: [preamble]
  shipment_cost:
    sure: >-
      total freight|shipping|transport|transportation|delivery|shipment, net charge|freight, total charge,
      freight incl|including fuel, freight|carriage|linehaul|haulage|postage,
      shipping|shipment|ship|transport|transportation|delivery|logistic|courier|carrier|label|trip cost|charge|fee|spend|expense,
      billed|billing amount, fracht|versand|transport kosten, fracht|porto|frete|flete|fret|vracht|nolo,
      costo|coste|custo|gasto|cout|frai envio|transporte|transport|port|livraison|spedizione|entrega, 运费|運賃|送料
    weak: >-
      total cost, total excl|excluding vat|tax, total incl|including vat|tax, net amount, cost|charge|kosten|costo|coste|custo|cout, spend|fee, shipping|delivery price|amount|rate,
      invoice|invoiced amount, total amount, amount, total, rate|price|preis|precio|prix, revenue
    also: cost charge fee actual billed paid net gross total incl including excl kosten ocean air sea road
    never: >-
      class per unit item product insurance tax duty vat gst cod discount declared customs quoted estimated expected weight
      percent id day time fuel surcharge kg mile km margin profit
    unless: product sku quantity qty item article artikel produto producto produit
    rivals: surcharge accessorial fuel fsc zuschlag handling
    combine: sum
  delivery_status:
    sure: >-
      delivery|shipment|shipping|tracking|parcel|package|courier|carrier|transport|load|trip status|state, current|latest|last status,
      status, liefer|sendung|zustell status, estado|estatus|statut|situacao|stato envio|entrega|livraison|spedizione, 物流 状态
    weak: order|fulfillment|fulfilment status|state, estado|estatus|statut|etat|situacao|stato|状态|状況, state, outcome|result|stage
    also: current latest last final
    never: payment financial invoice billing pay remittance customs marital approval
    closed: true
    values:
      RETURNED: >-
        returned|return|rto|rts|rt, returned|return to sender|shipper|seller|origin, rto delivered|initiated, rto in transit,
        shipped returned|returning to seller, retoure|retourniert|retour|retourne|devuelto|devolvido|reso|退回|返送
      CANCELLED: >-
        cancelled|canceled|cancel|void|voided|ca, shipping|shipment|order canceled|cancelled,
        storniert|cancelado|anulado|annule|annullato|geannuleerd|已取消
      FAILED: >-
        failed|failure|lost|undelivered|undeliverable|refused|rejected|destroyed|ndr, not delivered, delivery|attempt failed,
        lost in transit, unzustellbar|verloren|fehlgeschlagen|perdido|extraviado|fallido|perdu, nicht zugestellt, no entregado,
        nao entregue, non livre
      IN_TRANSIT: >-
        in transit, intransit|transit|it|od|ofd|pu, out for delivery, picked up, pickedup|dispatched|departed|shipped|fulfilled|sent,
        en route, enroute, on the way, at|reached hub|facility, in progress, shipped picked up, shipped out for delivery,
        unterwegs|versendet|versandt|onderweg|enviado|expedie|spedito|运输中|輸送中|配送中, in zustellung, en|em|in transito,
        en camino|reparto|ruta|cours
      DELIVERED: >-
        delivered|dl|dlv|dlvd|del|pod|signed, delivered late|early, delivered on time, on time, ontime|early, late delivery,
        advance shipping, shipping on time, shipped delivered to buyer, complete|completed|closed|received|arrived|done|late,
        zugestellt|geliefert|ausgeliefert|entregado|entregada|entregue|livre|livree|consegnato|consegnata|bezorgd|afgeleverd|已签收|配達完了
      DELAYED: delayed|delay|exception|held, on hold, verspatet|verzogert|retrasado|atrasado|retarde|vertraagd, en retard, in ritardo
      CREATED: >-
        created|booked|manifested|new|pending|processing|open|planned|scheduled|tendered|unshipped|unfulfilled|confirmed|oc, label created|printed,
        pre transit, pickup scheduled|pending|generated, ready to ship, awaiting pickup, not shipped|picked, info|information received,
        angelegt|erstellt|offen|creado|pendiente|pendente|cree, en attente|preparation
    doubtful: >-
      shipped|fulfilled|sent|enviado|versendet|complete|completed|closed|received|arrived|done|late|open|pending|exception|held|hold,
      undelivered|ndr|rejected, not delivered
    onlyBeside: { DELIVERED: shipped|fulfilled|sent|dispatched|enviado|versendet|versandt|expedie|spedito }
    otherwise:
      - sql: if(as_date({delivery_date}) is null, null, 'DELIVERED')
        why: The file has no status, so a row with a delivery date counts as delivered.
  warehouse_id:
    sure: warehouse|wh|depot|lager|almacen|armazem|entrepot|仓库, distribution|fulfillment|fulfilment center|centre
    weak: plant|werk|dc
    never: destination dest to block
  region_id:
    sure: region id
  carrier_id:
    sure: >-
      carrier, courier, scac, transporter|haulier|hauler|forwarder|lsp, 3 pl, freight forwarder, forwarding agent,
      shipping|delivery|logistic|transport company|partner|provider, trucking company,
      spediteur|spedition|frachtfuhrer|versanddienstleister|paketdienst|transportista|transportadora|paqueteria|transporteur|corriere|vettore|vervoerder,
      承运商|快递公司|物流公司|配送業者|運送会社
    weak: ship|shipped|fulfill|fulfilled via, shipped by, shipping line, airline, provider|operator, dienstleister
    also: company partner shipping delivery selected scac
    never: status service account reference tracking cost fee gps phone mode
    examples: >-
      dhl|ups|fedex|usps|tnt|dpd|gls|hermes|evri|ontrac|lasership|purolator|aramex|delhivery|bluedart|dtdc|xpressbees|ekart|shadowfax,
      correios|jadlog|seur|colissimo|chronopost|postnl|yamato|sagawa|maersk|schenker|dachser|dsv|xpo|saia|estes, royal mail, blue dart,
      ecom express, canada|australia|india post
    statedIn: [preamble, fileName]
  is_fragile:
    sure: fragile|zerbrechlich|fragil
  delivery_date:
    sure: >-
      actual delivery|delivered|arrival|eta, delivered|dlv|dlvd, pod, proof delivery, ata, delivery date, zugestellt|geliefert|entregado|entregue|livre|consegnato,
      actual entrega|livraison|consegna|liefer|lieferung, zustell|zustellung, 签收|配達完了
    weak: >-
      delivery|del, arrival|arrive|arrived, trip|od end, received|receipt|signed, completed|completion, dropoff|unload|unloading, drop off,
      entrega|livraison|consegna|liefer|lieferung|ankunft|llegada|aflever|配達|納品, end
    also: order customer client to delivery
    never: >-
      expected estimated est exp promised scheduled sched planned plan requested required target due commit committed eta edd
      latest earliest original rto return attempt out carrier recorded window by appointment guaranteed prevista previsto estimada prevue soll geplant
    after: shipment_date
    emptyWhile: { delivery_status: [CREATED, IN_TRANSIT] }
    combine: max
  delivery_days:
    sure: actual day shipping|transit|delivery, transit|delivery day, day to deliver, day taken, laufzeit day
    weak: transit time, lead time day, tat, shipping day, laufzeit
    also: time
    never: hour hr minute min scheduled expected estimated planned promised sla standard target late delay max
    combine: max
  package_weight_kg:
    sure: >-
      actual|gross|total|dead|brutto|bruto|brut weight|wt|wgt|gewicht|peso|poids, weight|wt|wgt, gewicht|peso|poids|重量|вес
    weak: billed|charged|chargeable|rated|billable|billing|entered|net|netto weight|wt|gewicht, kg|lb|tonne|tonnage|ton|pound, mass, brgew|btgew
    also: cargo load freight good order
    never: unit uom volumetric dim dimensional per slab tare capacity max limit cost charge rate product item
    combine: sum
  payment_type:
    sure: payment type|method|mode
  priority_level:
    sure: priority|prioritat|prioridad|priorite|prioridade
    also: order level
  promised_date:
    sure: >-
      promised|promise|committed|commit|commitment|guaranteed, edd|pdd,
      expected|estimated|est|exp|scheduled|sched|planned|plan|target|requested|required|due delivery|del|arrival|eta|delivered,
      deliver|delivery by|deadline, eta, sla date, rdd,
      soll|plan|geplant|geplante|geplanter|voraussichtlich|voraussichtliche|wunsch liefer|lieferung|zustell|zustellung|termin,
      liefer termin, zugesagt, prevista|previsto|previsao|estimada|prometida|prevue|estimee|prazo entrega|livraison|consegna|llegada,
      prometida|compromiso, 预计 送达|到达, 配達予定
    weak: due, original|estimate arrival|delivery, expected|estimated|scheduled|planned|target|required|requested, deadline, latest delivery, appointment, prevista|prevue|prazo, delivery date
    also: delivery deliver order customer original
    never: actual pickup ship shipping dispatch departure collection payment invoice earliest
    after: shipment_date
    combine: min
    otherwise:
      - sql: as_date({shipment_date}) + as_number({promised_days})::int
        why: The days are counted from the ship date, weekends included.
  promised_days:
    type: integer
    sure: scheduled|expected|estimated|planned|promised|sla|target|standard|committed day
    also: shipping transit delivery time
    never: ship pickup
  days_late:
    sure: late|delay|delayed|lateness|overdue day, verspatung|verzug|retraso|atraso|retard|ritardo day
    also: ship delivery
    never: ahead early payment
    combine: max
  is_late:
    sure: late|delayed, sla breach|breached|missed, verspatet|atrasado|retrasado
    weak: delay, late delivery risk
    also: delivery
    never: payment reason predicted
    values:
      'yes': late|delayed|delay|breached|missed, late delivery, delivered late, verspatet|atrasado|retrasado
      'no': on time, ontime|early|met, advance shipping, shipping|delivered on time, delivered early, within sla, punktlich, a tiempo, no prazo
    otherwise:
      - sql: case when lower({on_time}) in ('y', 'yes', 'true', '1') then false when lower({on_time}) in ('n', 'no', 'false', '0') then true end
        why: Check that yes, or 1, means on time.
      - sql: as_number({time_late}) > 0
        why: Any delay counts as late.
  on_time:
    type: boolean
    sure: on time, ontime|otd, sla met, punktlich
    also: delivery delivered reached
    never: pickup
  time_late:
    type: number
    sure: late|delay hour|hr|minute|min
    also: delivery arrival
    never: pickup departure customs traffic
  origin:
    sure: >-
      origin|orig|from|source|pickup|shipper|sender|departure|consignor city|town, origin|orig, ship from, from, pol, port loading,
      origin|from|source|pickup|shipper|sender state|country|zip|postal|postcode|pincode|location,
      origen|origem|origine|herkunft|abgang|von|versandort|abholort|ladeort|partenza, absender|start ort|stadt, 发货地|始发地
    weak: source, pickup, manufacturing site, depart
    also: loc location port airport hub warehouse center centre facility ship place ciudad cidade ville citta ort
    never: lat lon lng latitude longitude phone email date time contact
  destination:
    sure: >-
      destination|dest|to|delivery|recipient|receiver|consignee|drop|shipping|ship city|town, destination|dest, ship to, to, port discharge,
      destination|dest|to|delivery|recipient|receiver|consignee|drop|shipping|ship state|country|zip|postal|postcode|pincode|location,
      destino|destinazione|ziel|zielort|nach|lieferort|entladeort|bestemming, empfanger|empfang ort|stadt, 目的地|收货地
    weak: pod, order|address|buyer city, customer city, city|town|ciudad|cidade|ville|ort, order|customer|address country|state, country
    also: loc location port airport hub warehouse center centre facility ship place ciudad cidade ville citta ort territory
    never: lat lon lng latitude longitude phone email date time contact party from origin bill billing
  customer_id:
    sure: customer|cust|client id, customer|cust|client, kunde|kunden|cliente|klant|客户|顧客
    weak: sold to, ship to party, buyer, consignee
    also: account
    never: reference ref po email phone mobile city state country zip segment type rating address first last fname lname
  service_type:
    sure: service type|level, service|svc, ship|shipping|delivery|carrier service|method|option|speed, mail class, versandart|servicio|servico|servizio
    weak: ship|shipping|shipment|delivery mode|type
    also: ship shipping carrier courier level class
    never: area packaging charge point center
    examples: standard|express|economy|priority|overnight|expedited|saver|premium, first|second class, same|next day, 2 day, home delivery
  transport_mode:
    sure: >-
      transport|transportation|shipment|shipping|ship|freight mode, mode, verkehrstrager|transportart|modal|modalidad,
      modo|mode transporte|transport, 运输方式
    weak: transport|transportation|freight type|method, transport
    never: payment pay
    values:
      AIR: air, flight|plane|luft|luftfracht|aereo|aerien
      SEA: sea, ship|vessel|boat|seefracht|maritimo|maritime
      RAIL: rail, train|bahn|schiene|ferroviario
      ROAD: road, lkw|strasse|rodoviario|carretera|terrestre|routier
    examples: truck|ocean|van|ltl|ftl|tl|fcl|lcl|intermodal|surface
  currency:
    sure: freight|charge|cost|billed|billing|invoice currency, currency|curr|ccy|cur, wahrung|waers|moneda|moeda|devise|valuta|币种|通貨
    also: iso
    never: rate exchange declared customs order item
    examples: usd|eur|gbp|inr|brl|jpy|cny|chf|cad|aud|nzd|sgd|hkd|aed|sar|zar|mxn|sek|nok|dkk|pln|czk
    inHeaderOf: shipment_cost
    statedIn: [preamble]
  distance_km:
    sure: actual distance|mile|km, distance|dist, entfernung|strecke|distanz|distancia|distanza|afstand|距离|距離, km|kilometer|kilometre|mile|mileage
    weak: planned|estimated distance|mile|km
    also: trip route transport transportation shipping delivery travelled traveled driven loaded to destination
    never: per cost rate odometer minimum empty deadhead segment remaining
    combine: max
