(* Checks what `export-formulas queries` prints against the model, which Compare.v extracts.
   A line is a heading and rows of numbers, with `|` between: first the query, then the results. *)

let formulas =
  Model.[ ("orient2d", orient2d); ("orient3d", orient3d); ("incircle", incircle); ("insphere", insphere); ("mixed", mixed) ]

let stages = [ "Filter"; "Rescaled"; "Lattice"; "Integer"; "DoubleWord"; "Expansion"; "WideFilter"; "Wide" ]
let words text = List.filter (( <> ) "") (String.split_on_char ' ' text)
let rec nat n = if n = 0 then Model.O else Model.S (nat (n - 1))
let show rows = String.concat " | " (List.map (fun row -> String.concat " " (List.map Z.to_string row)) rows)

(* The last rows that differed. *)
let difference = ref ([], [])
let same own theirs = List.equal (List.equal Z.equal) own theirs || (difference := (own, theirs); false)


let lines =
  let parse line =
    match String.split_on_char '|' line with
    | heading :: rows -> (words heading, List.map (fun row -> List.map Z.of_string (words row)) rows)
    | [] -> assert false
  in
  let rec read all = match input_line stdin with line -> read (parse line :: all) | exception End_of_file -> List.rev all in
  read []

let counts = Hashtbl.create 64
let count key = Option.value (Hashtbl.find_opt counts key) ~default:0
let tally key = Hashtbl.replace counts key (count key + 1)
let fail message = prerr_endline ("error: " ^ message); exit 1

(* `formula` and `build` change the model, and `rows` the Rust's results. *)
let agrees ?(formula = Fun.id) ?(build = Fun.id) ?(rows = Fun.id) ?(note = ignore) line =
  let named name = formula (List.assoc name formulas) in
  match line with
  | [ "stages"; name; fma; alternation; boxes ], query :: theirs ->
    let dimension word = Option.map nat (int_of_string_opt word) in
    let how = build Model.{ has_fma = bool_of_string fma; has_room = true; alternating = dimension alternation; zero_on_boxes = dimension boxes } in
    (match (List.rev (Model.stage_rows how (named name) query), List.rev (rows theirs)) with
     | [ peak ] :: own, [ their_peak ] :: theirs ->
       note (name, List.nth stages (Z.to_int (List.hd (List.nth theirs 4))));
       if Z.equal peak their_peak then note (name, "peak");
       if List.hd theirs <> [] then note (name, "terms");
       if List.nth theirs 1 <> [] then note (name, "short");
       (* The Rust needs less where a zero spares it a copy, or is kept as a shared value. *)
       same ([ Z.max peak their_peak ] :: own) ([ peak ] :: theirs)
     | _ -> false)
  | [ "whole"; name ], query :: theirs -> note (name, "i64"); same [ Model.whole_row (named name) query ] (rows theirs)
  | [ "offsets"; name ], near :: low :: errors :: theirs ->
    note (name, "unrounded");
    same [ Model.offsets_row (named name) near low errors ] (rows theirs)
  | [ "balls"; fma ], query :: theirs -> note ("Real", "radii"); same (Model.ball_rows (bool_of_string fma) query) (rows theirs)
  | _ -> false

let compare_all () =
  lines |> List.iteri (fun i line ->
    if not (agrees ~note:tally line) then
      fail (Printf.sprintf "on line %d, the model has\n%s\nand the Rust\n%s" (i + 1) (show (fst !difference)) (show (snd !difference))))

let check_counts () =
  let enough name kinds =
    print_endline (name ^ ": " ^ String.concat ", " (List.map (fun kind -> Printf.sprintf "%s %d" kind (count (name, kind))) kinds));
    List.filter (fun kind -> count (name, kind) < 100) kinds |> List.map (fun kind -> name ^ " " ^ kind)
  in
  let kinds name = stages @ [ "peak"; "terms"; "short"; "i64" ] @ if name = "insphere" then [] else [ "unrounded" ] in
  let few = List.concat_map (fun name -> enough name (kinds name)) [ "orient2d"; "orient3d"; "incircle"; "insphere" ] in
  match few @ enough "Real" [ "radii" ] with [] -> () | few -> fail ("under 100 queries of " ^ String.concat ", " few)

(* The comparison can fail: each of these changes must be noticed on some line. *)
let plant_changes () =
  let noticed what heading agrees =
    let is_chosen (own, _) = List.filteri (fun i _ -> i < List.length heading) own = heading in
    if List.for_all agrees (List.filter is_chosen lines) then fail (what ^ " went unnoticed in " ^ String.concat " " heading)
  in
  let plane = [ "stages"; "orient2d" ] and at i change = List.mapi (fun j own -> if i = j then change own else own) in
  noticed "regrouping" [ "stages"; "incircle" ] (fun line -> agrees ~formula:Model.regrouped line);
  noticed "no expansion stage" plane (fun line -> agrees ~build:(fun how -> { how with has_room = false }) line);
  noticed "no swap" plane (fun line -> agrees ~build:(fun how -> { how with alternating = None }) line);
    [ "incircle"; "insphere" ] |> List.iter (fun name ->
    noticed "no corners" [ "stages"; name ] (fun line -> agrees ~build:(fun how -> { how with zero_on_boxes = None }) line));
  noticed "the other product" plane (fun line -> agrees ~build:(fun how -> { how with has_fma = not how.has_fma }) line);
  [ (plane, [ 2; 6; 2; 7; 2; 1 ]); ([ "whole" ], [ 3 ]); ([ "offsets" ], [ 3 ]); ([ "balls" ], [ 3; 3; 3; 3; 3 ]) ]
  |> List.iter (fun (heading, lengths) ->
    lengths |> List.iteri (fun row length ->
      noticed "a longer row" heading (fun line -> agrees ~rows:(at row (fun own -> own @ [ Z.one ])) line);
      for i = 0 to length - 1 do
        noticed "one more" heading (fun line -> agrees ~rows:(at row (at i Z.succ)) line)
      done))

let () =
  compare_all ();
  check_counts ();
  plant_changes ();
  Printf.printf "The model and the Rust agree on %d queries.\n" (List.length lines)
