module @jit_flat attributes {mhlo.num_partitions = 1 : i32, mhlo.num_replicas = 1 : i32} {
  sdy.mesh @empty_mesh = <[]> {stablehlo.mesh = {axes = []}}
  func.func public @main(%arg0: tensor<10xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg1: tensor<10xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg2: tensor<10xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg3: tensor<f64> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg4: tensor<1x2xui32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, %arg5: tensor<i32> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg6: tensor<f64> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg7: tensor<f64> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg8: tensor<f64> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg9: tensor<f64> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg10: tensor<f64> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg11: tensor<f64> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg12: tensor<f64> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg13: tensor<f64> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg14: tensor<f64> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg15: tensor<f64> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg16: tensor<f64> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg17: tensor<f64> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg18: tensor<76xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg19: tensor<76xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg20: tensor<76xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg21: tensor<76xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg22: tensor<76xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg23: tensor<1xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg24: tensor<76xi32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg25: tensor<6144x4xui32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, %arg26: tensor<6144x4xf32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, %arg27: tensor<6144xui32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg28: tensor<1280xui32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg29: tensor<ui32> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg30: tensor<6144x4xui32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, %arg31: tensor<6144x4xf32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, %arg32: tensor<6144xui32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg33: tensor<76xui32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg34: tensor<ui32> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg35: tensor<1280xui32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg36: tensor<ui32> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg37: tensor<76xui32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg38: tensor<ui32> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg39: tensor<76xf32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg40: tensor<1x1280xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, %arg41: tensor<1x76xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, %arg42: tensor<1xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg43: tensor<1x528xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, %arg44: tensor<76xui32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg45: tensor<ui32> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg46: tensor<78xui32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg47: tensor<79xui32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg48: tensor<86x8xui32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, %arg49: tensor<39xui32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg50: tensor<40xui32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg51: tensor<49x8xui32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, %arg52: tensor<2xui32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg53: tensor<1x24xui32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, %arg54: tensor<2xui32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg55: tensor<528xui32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg56: tensor<10xi32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg57: tensor<10xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg58: tensor<i32> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg59: tensor<i32> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg60: tensor<i32> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}, %arg61: tensor<1x10x10xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}, {}]>}, %arg62: tensor<1x10xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, %arg63: tensor<1x10x1x1280xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}, {}, {}]>}, %arg64: tensor<1x10xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, %arg65: tensor<1xi32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg66: tensor<1xi32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg67: tensor<1xi1> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg68: tensor<1x10xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, %arg69: tensor<1xi1> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg70: tensor<1xi32> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg71: tensor<1x10xi8> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, %arg72: tensor<1x10x10xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}, {}]>}, %arg73: tensor<1x10xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, %arg74: tensor<1x10x1x1280xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}, {}, {}]>}, %arg75: tensor<1x10xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, %arg76: tensor<1xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, %arg77: tensor<1x10xf64> {sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, %arg78: tensor<i32> {sdy.sharding = #sdy.sharding<@empty_mesh, []>}) -> (tensor<1x10x10xf64> {jax.result_info = "result[0]", sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}, {}]>}, tensor<1x10xf64> {jax.result_info = "result[1]", sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, tensor<1x10x1x1280xf64> {jax.result_info = "result[2]", sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}, {}, {}]>}, tensor<1x10xf64> {jax.result_info = "result[3]", sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, tensor<1xi32> {jax.result_info = "result[4]", sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, tensor<1xi32> {jax.result_info = "result[5]", sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, tensor<1xi1> {jax.result_info = "result[6]", sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, tensor<1x10xf64> {jax.result_info = "result[7]", sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, tensor<1xi1> {jax.result_info = "result[8]", sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, tensor<1xi32> {jax.result_info = "result[9]", sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, tensor<1x10xi8> {jax.result_info = "result[10]", sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, tensor<1x10x10xf64> {jax.result_info = "result[11]", sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}, {}]>}, tensor<1x10xf64> {jax.result_info = "result[12]", sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, tensor<1x10x1x1280xf64> {jax.result_info = "result[13]", sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}, {}, {}]>}, tensor<1x10xf64> {jax.result_info = "result[14]", sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, tensor<1xf64> {jax.result_info = "result[15]", sdy.sharding = #sdy.sharding<@empty_mesh, [{}]>}, tensor<1x10xf64> {jax.result_info = "result[16]", sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}]>}, tensor<i32> {jax.result_info = "result[17]", sdy.sharding = #sdy.sharding<@empty_mesh, []>}, tensor<128x1x6xf64> {jax.result_info = "result[18]", sdy.sharding = #sdy.sharding<@empty_mesh, [{}, {}, {}]>}) {
    %0 = stablehlo.broadcast_in_dim %arg13, dims = [] : (tensor<f64>) -> tensor<1xf64>
    %1 = stablehlo.broadcast_in_dim %arg14, dims = [] : (tensor<f64>) -> tensor<1xf64>
    %2 = stablehlo.concatenate %0, %1, dim = 0 : (tensor<1xf64>, tensor<1xf64>) -> tensor<2xf64>
    %cst = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %3 = stablehlo.broadcast_in_dim %cst, dims = [] : (tensor<f64>) -> tensor<128x1x6xf64>
    %c = stablehlo.constant dense<0> : tensor<i32>
    %4:83 = stablehlo.while(%iterArg = %arg5, %iterArg_0 = %arg78, %iterArg_1 = %arg4, %iterArg_2 = %arg5, %iterArg_3 = %arg6, %iterArg_4 = %arg7, %iterArg_5 = %arg8, %iterArg_6 = %arg9, %iterArg_7 = %arg10, %iterArg_8 = %arg11, %iterArg_9 = %arg12, %iterArg_10 = %arg13, %iterArg_11 = %arg14, %iterArg_12 = %arg15, %iterArg_13 = %arg16, %iterArg_14 = %arg17, %iterArg_15 = %arg18, %iterArg_16 = %arg19, %iterArg_17 = %arg20, %iterArg_18 = %arg21, %iterArg_19 = %arg22, %iterArg_20 = %arg23, %iterArg_21 = %arg24, %iterArg_22 = %arg25, %iterArg_23 = %arg26, %iterArg_24 = %arg27, %iterArg_25 = %arg28, %iterArg_26 = %arg29, %iterArg_27 = %arg30, %iterArg_28 = %arg31, %iterArg_29 = %arg32, %iterArg_30 = %arg33, %iterArg_31 = %arg34, %iterArg_32 = %arg35, %iterArg_33 = %arg36, %iterArg_34 = %arg37, %iterArg_35 = %arg38, %iterArg_36 = %arg39, %iterArg_37 = %arg40, %iterArg_38 = %arg41, %iterArg_39 = %arg42, %iterArg_40 = %arg43, %iterArg_41 = %arg44, %iterArg_42 = %arg45, %iterArg_43 = %arg46, %iterArg_44 = %arg47, %iterArg_45 = %arg48, %iterArg_46 = %arg49, %iterArg_47 = %arg50, %iterArg_48 = %arg51, %iterArg_49 = %arg52, %iterArg_50 = %arg53, %iterArg_51 = %arg54, %iterArg_52 = %arg55, %iterArg_53 = %arg56, %iterArg_54 = %arg57, %iterArg_55 = %arg58, %iterArg_56 = %arg59, %iterArg_57 = %arg60, %iterArg_58 = %2, %iterArg_59 = %arg0, %iterArg_60 = %arg1, %iterArg_61 = %arg2, %iterArg_62 = %arg3, %iterArg_63 = %arg61, %iterArg_64 = %arg62, %iterArg_65 = %arg63, %iterArg_66 = %arg64, %iterArg_67 = %arg65, %iterArg_68 = %arg66, %iterArg_69 = %arg67, %iterArg_70 = %arg68, %iterArg_71 = %arg69, %iterArg_72 = %arg70, %iterArg_73 = %arg71, %iterArg_74 = %arg72, %iterArg_75 = %arg73, %iterArg_76 = %arg74, %iterArg_77 = %arg75, %iterArg_78 = %arg76, %iterArg_79 = %arg77, %iterArg_80 = %c, %iterArg_81 = %3) : tensor<i32>, tensor<i32>, tensor<1x2xui32>, tensor<i32>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1xf64>, tensor<76xi32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<1280xui32>, tensor<ui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<76xui32>, tensor<ui32>, tensor<1280xui32>, tensor<ui32>, tensor<76xui32>, tensor<ui32>, tensor<76xf32>, tensor<1x1280xf64>, tensor<1x76xf64>, tensor<1xf64>, tensor<1x528xf64>, tensor<76xui32>, tensor<ui32>, tensor<78xui32>, tensor<79xui32>, tensor<86x8xui32>, tensor<39xui32>, tensor<40xui32>, tensor<49x8xui32>, tensor<2xui32>, tensor<1x24xui32>, tensor<2xui32>, tensor<528xui32>, tensor<10xi32>, tensor<10xf64>, tensor<i32>, tensor<i32>, tensor<i32>, tensor<2xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xf64>, tensor<f64>, tensor<1x10x10xf64>, tensor<1x10xf64>, tensor<1x10x1x1280xf64>, tensor<1x10xf64>, tensor<1xi32>, tensor<1xi32>, tensor<1xi1>, tensor<1x10xf64>, tensor<1xi1>, tensor<1xi32>, tensor<1x10xi8>, tensor<1x10x10xf64>, tensor<1x10xf64>, tensor<1x10x1x1280xf64>, tensor<1x10xf64>, tensor<1xf64>, tensor<1x10xf64>, tensor<i32>, tensor<128x1x6xf64>
    cond {
      %5 = stablehlo.not %iterArg_69 : tensor<1xi1>
      %6 = stablehlo.broadcast_in_dim %iterArg, dims = [] : (tensor<i32>) -> tensor<1xi32>
      %7 = stablehlo.compare LT, %iterArg_67, %6, SIGNED : (tensor<1xi32>, tensor<1xi32>) -> tensor<1xi1>
      %8 = stablehlo.and %5, %7 : tensor<1xi1>
      %c_82 = stablehlo.constant dense<false> : tensor<i1>
      %9 = stablehlo.reduce(%8 init: %c_82) applies stablehlo.or across dimensions = [0] : (tensor<1xi1>, tensor<i1>) -> tensor<i1>
      %10 = stablehlo.compare LT, %iterArg_80, %iterArg_0, SIGNED : (tensor<i32>, tensor<i32>) -> tensor<i1>
      %11 = stablehlo.and %9, %10 : tensor<i1>
      %c_83 = stablehlo.constant dense<1> : tensor<i8>
      %12 = stablehlo.broadcast_in_dim %c_83, dims = [] : (tensor<i8>) -> tensor<1x10xi8>
      %13 = stablehlo.compare EQ, %iterArg_73, %12, SIGNED : (tensor<1x10xi8>, tensor<1x10xi8>) -> tensor<1x10xi1>
      %c_84 = stablehlo.constant dense<2> : tensor<i8>
      %14 = stablehlo.broadcast_in_dim %c_84, dims = [] : (tensor<i8>) -> tensor<1x10xi8>
      %15 = stablehlo.compare EQ, %iterArg_73, %14, SIGNED : (tensor<1x10xi8>, tensor<1x10xi8>) -> tensor<1x10xi1>
      %16 = stablehlo.or %13, %15 : tensor<1x10xi1>
      %c_85 = stablehlo.constant dense<false> : tensor<i1>
      %17 = stablehlo.reduce(%16 init: %c_85) applies stablehlo.or across dimensions = [1] : (tensor<1x10xi1>, tensor<i1>) -> tensor<1xi1>
      %c_86 = stablehlo.constant dense<false> : tensor<i1>
      %18 = stablehlo.reduce(%17 init: %c_86) applies stablehlo.or across dimensions = [0] : (tensor<1xi1>, tensor<i1>) -> tensor<i1>
      %19 = stablehlo.not %18 : tensor<i1>
      %20 = stablehlo.and %11, %19 : tensor<i1>
      stablehlo.return %20 : tensor<i1>
    } do {
      %5 = stablehlo.reshape %iterArg_1 : (tensor<1x2xui32>) -> tensor<2xui32>
      %6 = stablehlo.reshape %iterArg_63 : (tensor<1x10x10xf64>) -> tensor<10x10xf64>
      %7 = stablehlo.reshape %iterArg_64 : (tensor<1x10xf64>) -> tensor<10xf64>
      %8 = stablehlo.reshape %iterArg_65 : (tensor<1x10x1x1280xf64>) -> tensor<10x1x1280xf64>
      %9 = stablehlo.reshape %iterArg_66 : (tensor<1x10xf64>) -> tensor<10xf64>
      %10 = stablehlo.reshape %iterArg_67 : (tensor<1xi32>) -> tensor<i32>
      %11 = stablehlo.reshape %iterArg_68 : (tensor<1xi32>) -> tensor<i32>
      %12 = stablehlo.reshape %iterArg_69 : (tensor<1xi1>) -> tensor<i1>
      %13 = stablehlo.reshape %iterArg_70 : (tensor<1x10xf64>) -> tensor<10xf64>
      %14 = stablehlo.reshape %iterArg_71 : (tensor<1xi1>) -> tensor<i1>
      %15 = stablehlo.reshape %iterArg_72 : (tensor<1xi32>) -> tensor<i32>
      %16 = stablehlo.reshape %iterArg_73 : (tensor<1x10xi8>) -> tensor<10xi8>
      %17 = stablehlo.reshape %iterArg_74 : (tensor<1x10x10xf64>) -> tensor<10x10xf64>
      %18 = stablehlo.reshape %iterArg_75 : (tensor<1x10xf64>) -> tensor<10xf64>
      %19 = stablehlo.reshape %iterArg_76 : (tensor<1x10x1x1280xf64>) -> tensor<10x1x1280xf64>
      %20 = stablehlo.reshape %iterArg_77 : (tensor<1x10xf64>) -> tensor<10xf64>
      %21 = stablehlo.reshape %iterArg_78 : (tensor<1xf64>) -> tensor<f64>
      %22 = stablehlo.reshape %iterArg_79 : (tensor<1x10xf64>) -> tensor<10xf64>
      %23 = stablehlo.not %12 : tensor<i1>
      %24 = stablehlo.compare LT, %10, %iterArg_2, SIGNED : (tensor<i32>, tensor<i32>) -> tensor<i1>
      %25 = stablehlo.and %23, %24 : tensor<i1>
      %c_82 = stablehlo.constant dense<-1> : tensor<i64>
      %26 = func.call @_where(%25, %15, %c_82) : (tensor<i1>, tensor<i32>, tensor<i64>) -> tensor<i32>
      %c_83 = stablehlo.constant dense<2> : tensor<i32>
      %27 = stablehlo.add %10, %c_83 : tensor<i32>
      %28 = stablehlo.convert %27 : (tensor<i32>) -> tensor<ui32>
      %29 = func.call @_threefry_fold_in(%5, %28) : (tensor<2xui32>, tensor<ui32>) -> tensor<2xui32>
      %30:16 = func.call @_step(%iterArg_2, %iterArg_3, %iterArg_4, %iterArg_5, %iterArg_6, %iterArg_7, %iterArg_8, %iterArg_9, %iterArg_10, %iterArg_11, %iterArg_12, %iterArg_13, %iterArg_14, %iterArg_15, %iterArg_16, %iterArg_17, %iterArg_18, %iterArg_19, %iterArg_20, %iterArg_21, %iterArg_22, %iterArg_23, %iterArg_24, %iterArg_25, %iterArg_26, %iterArg_27, %iterArg_28, %iterArg_29, %iterArg_30, %iterArg_31, %iterArg_32, %iterArg_33, %iterArg_34, %iterArg_35, %iterArg_36, %iterArg_37, %iterArg_38, %iterArg_39, %iterArg_40, %iterArg_41, %iterArg_42, %iterArg_43, %iterArg_44, %iterArg_45, %iterArg_46, %iterArg_47, %iterArg_48, %iterArg_49, %iterArg_50, %iterArg_51, %iterArg_52, %iterArg_53, %iterArg_54, %iterArg_55, %iterArg_56, %iterArg_57, %29, %6, %7, %8, %9, %10, %11, %12, %13, %14, %iterArg_58, %26, %16, %17, %18, %19, %20, %iterArg_59, %iterArg_60, %iterArg_61, %iterArg_62) : (tensor<i32>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1xf64>, tensor<76xi32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<1280xui32>, tensor<ui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<76xui32>, tensor<ui32>, tensor<1280xui32>, tensor<ui32>, tensor<76xui32>, tensor<ui32>, tensor<76xf32>, tensor<1x1280xf64>, tensor<1x76xf64>, tensor<1xf64>, tensor<1x528xf64>, tensor<76xui32>, tensor<ui32>, tensor<78xui32>, tensor<79xui32>, tensor<86x8xui32>, tensor<39xui32>, tensor<40xui32>, tensor<49x8xui32>, tensor<2xui32>, tensor<1x24xui32>, tensor<2xui32>, tensor<528xui32>, tensor<10xi32>, tensor<10xf64>, tensor<i32>, tensor<i32>, tensor<i32>, tensor<2xui32>, tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<i32>, tensor<i32>, tensor<i1>, tensor<10xf64>, tensor<i1>, tensor<2xf64>, tensor<i32>, tensor<10xi8>, tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xf64>, tensor<f64>) -> (tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<i32>, tensor<i32>, tensor<i1>, tensor<10xf64>, tensor<i1>, tensor<2xf64>, tensor<i32>, tensor<10xi8>, tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>)
      %31 = stablehlo.compare GT, %30#4, %10, SIGNED : (tensor<i32>, tensor<i32>) -> tensor<i1>
      %cst_84 = stablehlo.constant dense<0x7FF0000000000000> : tensor<f64>
      %32 = stablehlo.reduce(%30#1 init: %cst_84) applies stablehlo.minimum across dimensions = [0] : (tensor<10xf64>, tensor<f64>) -> tensor<f64>
      %33 = stablehlo.compare LT, %32, %21, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
      %34 = stablehlo.and %31, %33 : tensor<i1>
      %cst_85 = stablehlo.constant dense<0x7FF0000000000000> : tensor<f64>
      %35 = stablehlo.reduce(%30#1 init: %cst_85) applies stablehlo.minimum across dimensions = [0] : (tensor<10xf64>, tensor<f64>) -> tensor<f64>
      %36 = func.call @argmin(%30#1) : (tensor<10xf64>) -> tensor<i64>
      %37 = stablehlo.broadcast_in_dim %36, dims = [] : (tensor<i64>) -> tensor<1x1xi64>
      %38 = func.call @take_along_axis(%30#0, %37) : (tensor<10x10xf64>, tensor<1x1xi64>) -> tensor<1x10xf64>
      %39 = stablehlo.reshape %38 : (tensor<1x10xf64>) -> tensor<10xf64>
      %40 = func.call @_where_16(%34, %35, %21) : (tensor<i1>, tensor<f64>, tensor<f64>) -> tensor<f64>
      %41 = stablehlo.broadcast_in_dim %34, dims = [] : (tensor<i1>) -> tensor<1xi1>
      %42 = func.call @_where_10(%41, %39, %22) : (tensor<1xi1>, tensor<10xf64>, tensor<10xf64>) -> tensor<10xf64>
      %43 = stablehlo.is_finite %30#1 : (tensor<10xf64>) -> tensor<10xi1>
      %44 = func.call @argmin(%30#1) : (tensor<10xf64>) -> tensor<i64>
      %c_86 = stablehlo.constant dense<0> : tensor<i64>
      %45 = func.call @_where_93(%43, %30#1, %c_86) : (tensor<10xi1>, tensor<10xf64>, tensor<i64>) -> tensor<10xf64>
      %cst_87 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %46 = stablehlo.reduce(%45 init: %cst_87) applies stablehlo.add across dimensions = [0] : (tensor<10xf64>, tensor<f64>) -> tensor<f64>
      %47 = stablehlo.convert %43 : (tensor<10xi1>) -> tensor<10xi32>
      %48 = stablehlo.convert %47 : (tensor<10xi32>) -> tensor<10xf64>
      %cst_88 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %49 = stablehlo.reduce(%48 init: %cst_88) applies stablehlo.add across dimensions = [0] : (tensor<10xf64>, tensor<f64>) -> tensor<f64>
      %50 = stablehlo.divide %46, %49 : tensor<f64>
      %c_89 = stablehlo.constant dense<0> : tensor<i64>
      %51 = stablehlo.compare LT, %44, %c_89, SIGNED : (tensor<i64>, tensor<i64>) -> tensor<i1>
      %c_90 = stablehlo.constant dense<10> : tensor<i64>
      %52 = stablehlo.add %44, %c_90 : tensor<i64>
      %53 = stablehlo.select %51, %52, %44 : tensor<i1>, tensor<i64>
      %54 = stablehlo.dynamic_slice %30#1, %53, sizes = [1] : (tensor<10xf64>, tensor<i64>) -> tensor<1xf64>
      %55 = stablehlo.reshape %54 : (tensor<1xf64>) -> tensor<f64>
      %c_91 = stablehlo.constant dense<0> : tensor<i64>
      %56 = stablehlo.compare LT, %44, %c_91, SIGNED : (tensor<i64>, tensor<i64>) -> tensor<i1>
      %c_92 = stablehlo.constant dense<10> : tensor<i64>
      %57 = stablehlo.add %44, %c_92 : tensor<i64>
      %58 = stablehlo.select %56, %57, %44 : tensor<i1>, tensor<i64>
      %59 = stablehlo.dynamic_slice %30#3, %58, sizes = [1] : (tensor<10xf64>, tensor<i64>) -> tensor<1xf64>
      %60 = stablehlo.reshape %59 : (tensor<1xf64>) -> tensor<f64>
      %c_93 = stablehlo.constant dense<0> : tensor<i64>
      %61 = func.call @_where_93(%43, %30#3, %c_93) : (tensor<10xi1>, tensor<10xf64>, tensor<i64>) -> tensor<10xf64>
      %cst_94 = stablehlo.constant dense<0xFFF0000000000000> : tensor<f64>
      %62 = stablehlo.reduce(%61 init: %cst_94) applies stablehlo.maximum across dimensions = [0] : (tensor<10xf64>, tensor<f64>) -> tensor<f64>
      %63 = stablehlo.convert %30#4 : (tensor<i32>) -> tensor<f64>
      %64 = stablehlo.convert %30#5 : (tensor<i32>) -> tensor<f64>
      %65 = stablehlo.broadcast_in_dim %63, dims = [] : (tensor<f64>) -> tensor<1xf64>
      %66 = stablehlo.broadcast_in_dim %64, dims = [] : (tensor<f64>) -> tensor<1xf64>
      %67 = stablehlo.broadcast_in_dim %55, dims = [] : (tensor<f64>) -> tensor<1xf64>
      %68 = stablehlo.broadcast_in_dim %50, dims = [] : (tensor<f64>) -> tensor<1xf64>
      %69 = stablehlo.broadcast_in_dim %60, dims = [] : (tensor<f64>) -> tensor<1xf64>
      %70 = stablehlo.broadcast_in_dim %62, dims = [] : (tensor<f64>) -> tensor<1xf64>
      %71 = stablehlo.concatenate %65, %66, %67, %68, %69, %70, dim = 0 : (tensor<1xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>) -> tensor<6xf64>
      %72 = stablehlo.broadcast_in_dim %30#0, dims = [1, 2] : (tensor<10x10xf64>) -> tensor<1x10x10xf64>
      %73 = stablehlo.broadcast_in_dim %30#1, dims = [1] : (tensor<10xf64>) -> tensor<1x10xf64>
      %74 = stablehlo.broadcast_in_dim %30#2, dims = [1, 2, 3] : (tensor<10x1x1280xf64>) -> tensor<1x10x1x1280xf64>
      %75 = stablehlo.broadcast_in_dim %30#3, dims = [1] : (tensor<10xf64>) -> tensor<1x10xf64>
      %76 = stablehlo.broadcast_in_dim %30#4, dims = [] : (tensor<i32>) -> tensor<1xi32>
      %77 = stablehlo.broadcast_in_dim %30#5, dims = [] : (tensor<i32>) -> tensor<1xi32>
      %78 = stablehlo.broadcast_in_dim %30#6, dims = [] : (tensor<i1>) -> tensor<1xi1>
      %79 = stablehlo.broadcast_in_dim %30#7, dims = [1] : (tensor<10xf64>) -> tensor<1x10xf64>
      %80 = stablehlo.broadcast_in_dim %30#8, dims = [] : (tensor<i1>) -> tensor<1xi1>
      %81 = stablehlo.broadcast_in_dim %30#10, dims = [] : (tensor<i32>) -> tensor<1xi32>
      %82 = stablehlo.broadcast_in_dim %30#11, dims = [1] : (tensor<10xi8>) -> tensor<1x10xi8>
      %83 = stablehlo.broadcast_in_dim %30#12, dims = [1, 2] : (tensor<10x10xf64>) -> tensor<1x10x10xf64>
      %84 = stablehlo.broadcast_in_dim %30#13, dims = [1] : (tensor<10xf64>) -> tensor<1x10xf64>
      %85 = stablehlo.broadcast_in_dim %30#14, dims = [1, 2, 3] : (tensor<10x1x1280xf64>) -> tensor<1x10x1x1280xf64>
      %86 = stablehlo.broadcast_in_dim %30#15, dims = [1] : (tensor<10xf64>) -> tensor<1x10xf64>
      %87 = stablehlo.broadcast_in_dim %40, dims = [] : (tensor<f64>) -> tensor<1xf64>
      %88 = stablehlo.broadcast_in_dim %42, dims = [1] : (tensor<10xf64>) -> tensor<1x10xf64>
      %89 = stablehlo.broadcast_in_dim %71, dims = [1] : (tensor<6xf64>) -> tensor<1x6xf64>
      %90 = stablehlo.iota dim = 0 : tensor<128xi64>
      %91 = stablehlo.broadcast_in_dim %90, dims = [0] : (tensor<128xi64>) -> tensor<128x1x1xi64>
      %92 = stablehlo.convert %iterArg_80 : (tensor<i32>) -> tensor<i64>
      %93 = stablehlo.broadcast_in_dim %92, dims = [] : (tensor<i64>) -> tensor<128x1x1xi64>
      %94 = stablehlo.compare EQ, %91, %93, SIGNED : (tensor<128x1x1xi64>, tensor<128x1x1xi64>) -> tensor<128x1x1xi1>
      %c_95 = stablehlo.constant dense<1> : tensor<i32>
      %95 = stablehlo.add %iterArg_80, %c_95 : tensor<i32>
      %96 = func.call @_where_94(%94, %89, %iterArg_81) : (tensor<128x1x1xi1>, tensor<1x6xf64>, tensor<128x1x6xf64>) -> tensor<128x1x6xf64>
      stablehlo.return %iterArg, %iterArg_0, %iterArg_1, %iterArg_2, %iterArg_3, %iterArg_4, %iterArg_5, %iterArg_6, %iterArg_7, %iterArg_8, %iterArg_9, %iterArg_10, %iterArg_11, %iterArg_12, %iterArg_13, %iterArg_14, %iterArg_15, %iterArg_16, %iterArg_17, %iterArg_18, %iterArg_19, %iterArg_20, %iterArg_21, %iterArg_22, %iterArg_23, %iterArg_24, %iterArg_25, %iterArg_26, %iterArg_27, %iterArg_28, %iterArg_29, %iterArg_30, %iterArg_31, %iterArg_32, %iterArg_33, %iterArg_34, %iterArg_35, %iterArg_36, %iterArg_37, %iterArg_38, %iterArg_39, %iterArg_40, %iterArg_41, %iterArg_42, %iterArg_43, %iterArg_44, %iterArg_45, %iterArg_46, %iterArg_47, %iterArg_48, %iterArg_49, %iterArg_50, %iterArg_51, %iterArg_52, %iterArg_53, %iterArg_54, %iterArg_55, %iterArg_56, %iterArg_57, %iterArg_58, %iterArg_59, %iterArg_60, %iterArg_61, %iterArg_62, %72, %73, %74, %75, %76, %77, %78, %79, %80, %81, %82, %83, %84, %85, %86, %87, %88, %95, %96 : tensor<i32>, tensor<i32>, tensor<1x2xui32>, tensor<i32>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1xf64>, tensor<76xi32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<1280xui32>, tensor<ui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<76xui32>, tensor<ui32>, tensor<1280xui32>, tensor<ui32>, tensor<76xui32>, tensor<ui32>, tensor<76xf32>, tensor<1x1280xf64>, tensor<1x76xf64>, tensor<1xf64>, tensor<1x528xf64>, tensor<76xui32>, tensor<ui32>, tensor<78xui32>, tensor<79xui32>, tensor<86x8xui32>, tensor<39xui32>, tensor<40xui32>, tensor<49x8xui32>, tensor<2xui32>, tensor<1x24xui32>, tensor<2xui32>, tensor<528xui32>, tensor<10xi32>, tensor<10xf64>, tensor<i32>, tensor<i32>, tensor<i32>, tensor<2xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xf64>, tensor<f64>, tensor<1x10x10xf64>, tensor<1x10xf64>, tensor<1x10x1x1280xf64>, tensor<1x10xf64>, tensor<1xi32>, tensor<1xi32>, tensor<1xi1>, tensor<1x10xf64>, tensor<1xi1>, tensor<1xi32>, tensor<1x10xi8>, tensor<1x10x10xf64>, tensor<1x10xf64>, tensor<1x10x1x1280xf64>, tensor<1x10xf64>, tensor<1xf64>, tensor<1x10xf64>, tensor<i32>, tensor<128x1x6xf64>
    }
    return %4#64, %4#65, %4#66, %4#67, %4#68, %4#69, %4#70, %4#71, %4#72, %4#73, %4#74, %4#75, %4#76, %4#77, %4#78, %4#79, %4#80, %4#81, %4#82 : tensor<1x10x10xf64>, tensor<1x10xf64>, tensor<1x10x1x1280xf64>, tensor<1x10xf64>, tensor<1xi32>, tensor<1xi32>, tensor<1xi1>, tensor<1x10xf64>, tensor<1xi1>, tensor<1xi32>, tensor<1x10xi8>, tensor<1x10x10xf64>, tensor<1x10xf64>, tensor<1x10x1x1280xf64>, tensor<1x10xf64>, tensor<1xf64>, tensor<1x10xf64>, tensor<i32>, tensor<128x1x6xf64>
  }
  func.func private @_where(%arg0: tensor<i1>, %arg1: tensor<i32>, %arg2: tensor<i64>) -> tensor<i32> {
    %0 = stablehlo.convert %arg2 : (tensor<i64>) -> tensor<i32>
    %1 = stablehlo.select %arg0, %arg1, %0 : tensor<i1>, tensor<i32>
    return %1 : tensor<i32>
  }
  func.func private @_threefry_fold_in(%arg0: tensor<2xui32>, %arg1: tensor<ui32>) -> tensor<2xui32> {
    %c = stablehlo.constant dense<32> : tensor<ui32>
    %0 = stablehlo.shift_right_logical %arg1, %c : tensor<ui32>
    %1 = stablehlo.broadcast_in_dim %0, dims = [] : (tensor<ui32>) -> tensor<1xui32>
    %c_0 = stablehlo.constant dense<4294967295> : tensor<ui32>
    %2 = stablehlo.and %arg1, %c_0 : tensor<ui32>
    %3 = stablehlo.broadcast_in_dim %2, dims = [] : (tensor<ui32>) -> tensor<1xui32>
    %4 = stablehlo.concatenate %1, %3, dim = 0 : (tensor<1xui32>, tensor<1xui32>) -> tensor<2xui32>
    %5 = stablehlo.slice %arg0 [0:1] : (tensor<2xui32>) -> tensor<1xui32>
    %6 = stablehlo.reshape %5 : (tensor<1xui32>) -> tensor<ui32>
    %7 = stablehlo.slice %arg0 [1:2] : (tensor<2xui32>) -> tensor<1xui32>
    %8 = stablehlo.reshape %7 : (tensor<1xui32>) -> tensor<ui32>
    %9 = stablehlo.slice %4 [0:1] : (tensor<2xui32>) -> tensor<1xui32>
    %10 = stablehlo.slice %4 [1:2] : (tensor<2xui32>) -> tensor<1xui32>
    %11:2 = call @threefry2x32(%6, %8, %9, %10) : (tensor<ui32>, tensor<ui32>, tensor<1xui32>, tensor<1xui32>) -> (tensor<1xui32>, tensor<1xui32>)
    %12 = stablehlo.concatenate %11#0, %11#1, dim = 0 : (tensor<1xui32>, tensor<1xui32>) -> tensor<2xui32>
    return %12 : tensor<2xui32>
  }
  func.func private @threefry2x32(%arg0: tensor<ui32>, %arg1: tensor<ui32>, %arg2: tensor<1xui32>, %arg3: tensor<1xui32>) -> (tensor<1xui32>, tensor<1xui32>) {
    %c = stablehlo.constant dense<[13, 15, 26, 6]> : tensor<4xui32>
    %c_0 = stablehlo.constant dense<[17, 29, 16, 24]> : tensor<4xui32>
    %0 = stablehlo.xor %arg0, %arg1 : tensor<ui32>
    %c_1 = stablehlo.constant dense<466688986> : tensor<ui32>
    %1 = stablehlo.xor %0, %c_1 : tensor<ui32>
    %2 = stablehlo.broadcast_in_dim %arg0, dims = [] : (tensor<ui32>) -> tensor<1xui32>
    %3 = stablehlo.add %arg2, %2 : tensor<1xui32>
    %4 = stablehlo.broadcast_in_dim %arg1, dims = [] : (tensor<ui32>) -> tensor<1xui32>
    %5 = stablehlo.add %arg3, %4 : tensor<1xui32>
    %c_2 = stablehlo.constant dense<0> : tensor<i64>
    %c_3 = stablehlo.constant dense<0> : tensor<i64>
    %6:9 = stablehlo.while(%iterArg = %c_3, %iterArg_4 = %c_2, %iterArg_5 = %3, %iterArg_6 = %5, %iterArg_7 = %arg1, %iterArg_8 = %1, %iterArg_9 = %arg0, %iterArg_10 = %c, %iterArg_11 = %c_0) : tensor<i64>, tensor<i64>, tensor<1xui32>, tensor<1xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>
    cond {
      %c_12 = stablehlo.constant dense<5> : tensor<i64>
      %7 = stablehlo.compare LT, %iterArg, %c_12, SIGNED : (tensor<i64>, tensor<i64>) -> tensor<i1>
      stablehlo.return %7 : tensor<i1>
    } do {
      %7:8 = func.call @closed_call(%iterArg_4, %iterArg_5, %iterArg_6, %iterArg_7, %iterArg_8, %iterArg_9, %iterArg_10, %iterArg_11) : (tensor<i64>, tensor<1xui32>, tensor<1xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>) -> (tensor<i64>, tensor<1xui32>, tensor<1xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>)
      %c_12 = stablehlo.constant dense<1> : tensor<i64>
      %8 = stablehlo.add %iterArg, %c_12 : tensor<i64>
      stablehlo.return %8, %7#0, %7#1, %7#2, %7#3, %7#4, %7#5, %7#6, %7#7 : tensor<i64>, tensor<i64>, tensor<1xui32>, tensor<1xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>
    }
    return %6#2, %6#3 : tensor<1xui32>, tensor<1xui32>
  }
  func.func private @closed_call(%arg0: tensor<i64>, %arg1: tensor<1xui32>, %arg2: tensor<1xui32>, %arg3: tensor<ui32>, %arg4: tensor<ui32>, %arg5: tensor<ui32>, %arg6: tensor<4xui32>, %arg7: tensor<4xui32>) -> (tensor<i64>, tensor<1xui32>, tensor<1xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>) {
    %c = stablehlo.constant dense<1> : tensor<i64>
    %0 = stablehlo.add %arg0, %c : tensor<i64>
    %1 = stablehlo.slice %arg6 [0:1] : (tensor<4xui32>) -> tensor<1xui32>
    %2 = stablehlo.reshape %1 : (tensor<1xui32>) -> tensor<ui32>
    %3 = stablehlo.add %arg1, %arg2 : tensor<1xui32>
    %4 = stablehlo.broadcast_in_dim %2, dims = [] : (tensor<ui32>) -> tensor<1xui32>
    %5 = stablehlo.shift_left %arg2, %4 : tensor<1xui32>
    %c_0 = stablehlo.constant dense<32> : tensor<ui32>
    %6 = stablehlo.subtract %c_0, %2 : tensor<ui32>
    %7 = stablehlo.broadcast_in_dim %6, dims = [] : (tensor<ui32>) -> tensor<1xui32>
    %8 = stablehlo.shift_right_logical %arg2, %7 : tensor<1xui32>
    %9 = stablehlo.or %5, %8 : tensor<1xui32>
    %10 = stablehlo.xor %3, %9 : tensor<1xui32>
    %11 = stablehlo.slice %arg6 [1:2] : (tensor<4xui32>) -> tensor<1xui32>
    %12 = stablehlo.reshape %11 : (tensor<1xui32>) -> tensor<ui32>
    %13 = stablehlo.add %3, %10 : tensor<1xui32>
    %14 = stablehlo.broadcast_in_dim %12, dims = [] : (tensor<ui32>) -> tensor<1xui32>
    %15 = stablehlo.shift_left %10, %14 : tensor<1xui32>
    %c_1 = stablehlo.constant dense<32> : tensor<ui32>
    %16 = stablehlo.subtract %c_1, %12 : tensor<ui32>
    %17 = stablehlo.broadcast_in_dim %16, dims = [] : (tensor<ui32>) -> tensor<1xui32>
    %18 = stablehlo.shift_right_logical %10, %17 : tensor<1xui32>
    %19 = stablehlo.or %15, %18 : tensor<1xui32>
    %20 = stablehlo.xor %13, %19 : tensor<1xui32>
    %21 = stablehlo.slice %arg6 [2:3] : (tensor<4xui32>) -> tensor<1xui32>
    %22 = stablehlo.reshape %21 : (tensor<1xui32>) -> tensor<ui32>
    %23 = stablehlo.add %13, %20 : tensor<1xui32>
    %24 = stablehlo.broadcast_in_dim %22, dims = [] : (tensor<ui32>) -> tensor<1xui32>
    %25 = stablehlo.shift_left %20, %24 : tensor<1xui32>
    %c_2 = stablehlo.constant dense<32> : tensor<ui32>
    %26 = stablehlo.subtract %c_2, %22 : tensor<ui32>
    %27 = stablehlo.broadcast_in_dim %26, dims = [] : (tensor<ui32>) -> tensor<1xui32>
    %28 = stablehlo.shift_right_logical %20, %27 : tensor<1xui32>
    %29 = stablehlo.or %25, %28 : tensor<1xui32>
    %30 = stablehlo.xor %23, %29 : tensor<1xui32>
    %31 = stablehlo.slice %arg6 [3:4] : (tensor<4xui32>) -> tensor<1xui32>
    %32 = stablehlo.reshape %31 : (tensor<1xui32>) -> tensor<ui32>
    %33 = stablehlo.add %23, %30 : tensor<1xui32>
    %34 = stablehlo.broadcast_in_dim %32, dims = [] : (tensor<ui32>) -> tensor<1xui32>
    %35 = stablehlo.shift_left %30, %34 : tensor<1xui32>
    %c_3 = stablehlo.constant dense<32> : tensor<ui32>
    %36 = stablehlo.subtract %c_3, %32 : tensor<ui32>
    %37 = stablehlo.broadcast_in_dim %36, dims = [] : (tensor<ui32>) -> tensor<1xui32>
    %38 = stablehlo.shift_right_logical %30, %37 : tensor<1xui32>
    %39 = stablehlo.or %35, %38 : tensor<1xui32>
    %40 = stablehlo.xor %33, %39 : tensor<1xui32>
    %41 = stablehlo.broadcast_in_dim %arg3, dims = [] : (tensor<ui32>) -> tensor<1xui32>
    %42 = stablehlo.add %33, %41 : tensor<1xui32>
    %43 = stablehlo.broadcast_in_dim %arg4, dims = [] : (tensor<ui32>) -> tensor<1xui32>
    %44 = stablehlo.add %40, %43 : tensor<1xui32>
    %c_4 = stablehlo.constant dense<1> : tensor<i64>
    %45 = stablehlo.add %arg0, %c_4 : tensor<i64>
    %46 = stablehlo.convert %45 : (tensor<i64>) -> tensor<ui32>
    %47 = stablehlo.broadcast_in_dim %46, dims = [] : (tensor<ui32>) -> tensor<1xui32>
    %48 = stablehlo.add %44, %47 : tensor<1xui32>
    return %0, %42, %48, %arg4, %arg5, %arg3, %arg7, %arg6 : tensor<i64>, tensor<1xui32>, tensor<1xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>
  }
  func.func private @_step(%arg0: tensor<i32>, %arg1: tensor<f64>, %arg2: tensor<f64>, %arg3: tensor<f64>, %arg4: tensor<f64>, %arg5: tensor<f64>, %arg6: tensor<f64>, %arg7: tensor<f64>, %arg8: tensor<f64>, %arg9: tensor<f64>, %arg10: tensor<f64>, %arg11: tensor<f64>, %arg12: tensor<f64>, %arg13: tensor<76xf64>, %arg14: tensor<76xf64>, %arg15: tensor<76xf64>, %arg16: tensor<76xf64>, %arg17: tensor<76xf64>, %arg18: tensor<1xf64>, %arg19: tensor<76xi32>, %arg20: tensor<6144x4xui32>, %arg21: tensor<6144x4xf32>, %arg22: tensor<6144xui32>, %arg23: tensor<1280xui32>, %arg24: tensor<ui32>, %arg25: tensor<6144x4xui32>, %arg26: tensor<6144x4xf32>, %arg27: tensor<6144xui32>, %arg28: tensor<76xui32>, %arg29: tensor<ui32>, %arg30: tensor<1280xui32>, %arg31: tensor<ui32>, %arg32: tensor<76xui32>, %arg33: tensor<ui32>, %arg34: tensor<76xf32>, %arg35: tensor<1x1280xf64>, %arg36: tensor<1x76xf64>, %arg37: tensor<1xf64>, %arg38: tensor<1x528xf64>, %arg39: tensor<76xui32>, %arg40: tensor<ui32>, %arg41: tensor<78xui32>, %arg42: tensor<79xui32>, %arg43: tensor<86x8xui32>, %arg44: tensor<39xui32>, %arg45: tensor<40xui32>, %arg46: tensor<49x8xui32>, %arg47: tensor<2xui32>, %arg48: tensor<1x24xui32>, %arg49: tensor<2xui32>, %arg50: tensor<528xui32>, %arg51: tensor<10xi32>, %arg52: tensor<10xf64>, %arg53: tensor<i32>, %arg54: tensor<i32>, %arg55: tensor<i32>, %arg56: tensor<2xui32>, %arg57: tensor<10x10xf64>, %arg58: tensor<10xf64>, %arg59: tensor<10x1x1280xf64>, %arg60: tensor<10xf64>, %arg61: tensor<i32>, %arg62: tensor<i32>, %arg63: tensor<i1>, %arg64: tensor<10xf64>, %arg65: tensor<i1>, %arg66: tensor<2xf64>, %arg67: tensor<i32>, %arg68: tensor<10xi8>, %arg69: tensor<10x10xf64>, %arg70: tensor<10xf64>, %arg71: tensor<10x1x1280xf64>, %arg72: tensor<10xf64>, %arg73: tensor<10xf64>, %arg74: tensor<10xf64>, %arg75: tensor<10xf64>, %arg76: tensor<f64>) -> (tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<i32>, tensor<i32>, tensor<i1>, tensor<10xf64>, tensor<i1>, tensor<2xf64>, tensor<i32>, tensor<10xi8>, tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>) {
    %0 = call @_threefry_split(%arg56) : (tensor<2xui32>) -> tensor<6x2xui32>
    %c = stablehlo.constant dense<0> : tensor<i64>
    %c_0 = stablehlo.constant dense<0> : tensor<i64>
    %1:77 = stablehlo.while(%iterArg = %arg66, %iterArg_1 = %0, %iterArg_2 = %arg4, %iterArg_3 = %arg1, %iterArg_4 = %arg2, %iterArg_5 = %arg73, %iterArg_6 = %arg74, %iterArg_7 = %arg54, %iterArg_8 = %arg53, %iterArg_9 = %arg55, %iterArg_10 = %arg76, %iterArg_11 = %arg75, %iterArg_12 = %arg7, %iterArg_13 = %arg9, %iterArg_14 = %arg8, %iterArg_15 = %arg10, %iterArg_16 = %arg11, %iterArg_17 = %arg3, %iterArg_18 = %arg51, %iterArg_19 = %arg52, %iterArg_20 = %arg19, %iterArg_21 = %arg15, %iterArg_22 = %arg13, %iterArg_23 = %arg14, %iterArg_24 = %arg16, %iterArg_25 = %arg17, %iterArg_26 = %arg18, %iterArg_27 = %arg20, %iterArg_28 = %arg21, %iterArg_29 = %arg22, %iterArg_30 = %arg23, %iterArg_31 = %arg24, %iterArg_32 = %arg25, %iterArg_33 = %arg26, %iterArg_34 = %arg27, %iterArg_35 = %arg28, %iterArg_36 = %arg29, %iterArg_37 = %arg30, %iterArg_38 = %arg31, %iterArg_39 = %arg32, %iterArg_40 = %arg33, %iterArg_41 = %arg34, %iterArg_42 = %arg35, %iterArg_43 = %arg36, %iterArg_44 = %arg37, %iterArg_45 = %arg38, %iterArg_46 = %arg39, %iterArg_47 = %arg40, %iterArg_48 = %arg41, %iterArg_49 = %arg42, %iterArg_50 = %arg43, %iterArg_51 = %arg44, %iterArg_52 = %arg45, %iterArg_53 = %arg46, %iterArg_54 = %arg47, %iterArg_55 = %arg48, %iterArg_56 = %arg49, %iterArg_57 = %arg50, %iterArg_58 = %arg6, %iterArg_59 = %arg5, %iterArg_60 = %c_0, %iterArg_61 = %c, %iterArg_62 = %arg57, %iterArg_63 = %arg58, %iterArg_64 = %arg59, %iterArg_65 = %arg60, %iterArg_66 = %arg61, %iterArg_67 = %arg62, %iterArg_68 = %arg63, %iterArg_69 = %arg64, %iterArg_70 = %arg65, %iterArg_71 = %arg67, %iterArg_72 = %arg68, %iterArg_73 = %arg69, %iterArg_74 = %arg70, %iterArg_75 = %arg71, %iterArg_76 = %arg72) : tensor<2xf64>, tensor<6x2xui32>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<10xf64>, tensor<10xf64>, tensor<i32>, tensor<i32>, tensor<i32>, tensor<f64>, tensor<10xf64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<10xi32>, tensor<10xf64>, tensor<76xi32>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1xf64>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<1280xui32>, tensor<ui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<76xui32>, tensor<ui32>, tensor<1280xui32>, tensor<ui32>, tensor<76xui32>, tensor<ui32>, tensor<76xf32>, tensor<1x1280xf64>, tensor<1x76xf64>, tensor<1xf64>, tensor<1x528xf64>, tensor<76xui32>, tensor<ui32>, tensor<78xui32>, tensor<79xui32>, tensor<86x8xui32>, tensor<39xui32>, tensor<40xui32>, tensor<49x8xui32>, tensor<2xui32>, tensor<1x24xui32>, tensor<2xui32>, tensor<528xui32>, tensor<f64>, tensor<f64>, tensor<i64>, tensor<i64>, tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<i32>, tensor<i32>, tensor<i1>, tensor<10xf64>, tensor<i1>, tensor<i32>, tensor<10xi8>, tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>
    cond {
      %c_77 = stablehlo.constant dense<2> : tensor<i64>
      %2 = stablehlo.compare LT, %iterArg_60, %c_77, SIGNED : (tensor<i64>, tensor<i64>) -> tensor<i1>
      stablehlo.return %2 : tensor<i1>
    } do {
      %2:16 = func.call @closed_call_2(%iterArg, %iterArg_1, %iterArg_2, %iterArg_3, %iterArg_4, %iterArg_5, %iterArg_6, %iterArg_7, %iterArg_8, %iterArg_9, %iterArg_10, %iterArg_11, %iterArg_12, %iterArg_13, %iterArg_14, %iterArg_15, %iterArg_16, %iterArg_17, %iterArg_18, %iterArg_19, %iterArg_20, %iterArg_21, %iterArg_22, %iterArg_23, %iterArg_24, %iterArg_25, %iterArg_26, %iterArg_27, %iterArg_28, %iterArg_29, %iterArg_30, %iterArg_31, %iterArg_32, %iterArg_33, %iterArg_34, %iterArg_35, %iterArg_36, %iterArg_37, %iterArg_38, %iterArg_39, %iterArg_40, %iterArg_41, %iterArg_42, %iterArg_43, %iterArg_44, %iterArg_45, %iterArg_46, %iterArg_47, %iterArg_48, %iterArg_49, %iterArg_50, %iterArg_51, %iterArg_52, %iterArg_53, %iterArg_54, %iterArg_55, %iterArg_56, %iterArg_57, %iterArg_58, %iterArg_59, %iterArg_61, %iterArg_62, %iterArg_63, %iterArg_64, %iterArg_65, %iterArg_66, %iterArg_67, %iterArg_68, %iterArg_69, %iterArg_70, %iterArg_71, %iterArg_72, %iterArg_73, %iterArg_74, %iterArg_75, %iterArg_76) : (tensor<2xf64>, tensor<6x2xui32>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<10xf64>, tensor<10xf64>, tensor<i32>, tensor<i32>, tensor<i32>, tensor<f64>, tensor<10xf64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<10xi32>, tensor<10xf64>, tensor<76xi32>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1xf64>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<1280xui32>, tensor<ui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<76xui32>, tensor<ui32>, tensor<1280xui32>, tensor<ui32>, tensor<76xui32>, tensor<ui32>, tensor<76xf32>, tensor<1x1280xf64>, tensor<1x76xf64>, tensor<1xf64>, tensor<1x528xf64>, tensor<76xui32>, tensor<ui32>, tensor<78xui32>, tensor<79xui32>, tensor<86x8xui32>, tensor<39xui32>, tensor<40xui32>, tensor<49x8xui32>, tensor<2xui32>, tensor<1x24xui32>, tensor<2xui32>, tensor<528xui32>, tensor<f64>, tensor<f64>, tensor<i64>, tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<i32>, tensor<i32>, tensor<i1>, tensor<10xf64>, tensor<i1>, tensor<i32>, tensor<10xi8>, tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>) -> (tensor<i64>, tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<i32>, tensor<i32>, tensor<i1>, tensor<10xf64>, tensor<i1>, tensor<i32>, tensor<10xi8>, tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>)
      %c_77 = stablehlo.constant dense<1> : tensor<i64>
      %3 = stablehlo.add %iterArg_60, %c_77 : tensor<i64>
      stablehlo.return %iterArg, %iterArg_1, %iterArg_2, %iterArg_3, %iterArg_4, %iterArg_5, %iterArg_6, %iterArg_7, %iterArg_8, %iterArg_9, %iterArg_10, %iterArg_11, %iterArg_12, %iterArg_13, %iterArg_14, %iterArg_15, %iterArg_16, %iterArg_17, %iterArg_18, %iterArg_19, %iterArg_20, %iterArg_21, %iterArg_22, %iterArg_23, %iterArg_24, %iterArg_25, %iterArg_26, %iterArg_27, %iterArg_28, %iterArg_29, %iterArg_30, %iterArg_31, %iterArg_32, %iterArg_33, %iterArg_34, %iterArg_35, %iterArg_36, %iterArg_37, %iterArg_38, %iterArg_39, %iterArg_40, %iterArg_41, %iterArg_42, %iterArg_43, %iterArg_44, %iterArg_45, %iterArg_46, %iterArg_47, %iterArg_48, %iterArg_49, %iterArg_50, %iterArg_51, %iterArg_52, %iterArg_53, %iterArg_54, %iterArg_55, %iterArg_56, %iterArg_57, %iterArg_58, %iterArg_59, %3, %2#0, %2#1, %2#2, %2#3, %2#4, %2#5, %2#6, %2#7, %2#8, %2#9, %2#10, %2#11, %2#12, %2#13, %2#14, %2#15 : tensor<2xf64>, tensor<6x2xui32>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<10xf64>, tensor<10xf64>, tensor<i32>, tensor<i32>, tensor<i32>, tensor<f64>, tensor<10xf64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<10xi32>, tensor<10xf64>, tensor<76xi32>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1xf64>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<1280xui32>, tensor<ui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<76xui32>, tensor<ui32>, tensor<1280xui32>, tensor<ui32>, tensor<76xui32>, tensor<ui32>, tensor<76xf32>, tensor<1x1280xf64>, tensor<1x76xf64>, tensor<1xf64>, tensor<1x528xf64>, tensor<76xui32>, tensor<ui32>, tensor<78xui32>, tensor<79xui32>, tensor<86x8xui32>, tensor<39xui32>, tensor<40xui32>, tensor<49x8xui32>, tensor<2xui32>, tensor<1x24xui32>, tensor<2xui32>, tensor<528xui32>, tensor<f64>, tensor<f64>, tensor<i64>, tensor<i64>, tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<i32>, tensor<i32>, tensor<i1>, tensor<10xf64>, tensor<i1>, tensor<i32>, tensor<10xi8>, tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>
    }
    return %1#62, %1#63, %1#64, %1#65, %1#66, %1#67, %1#68, %1#69, %1#70, %arg66, %1#71, %1#72, %1#73, %1#74, %1#75, %1#76 : tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<i32>, tensor<i32>, tensor<i1>, tensor<10xf64>, tensor<i1>, tensor<2xf64>, tensor<i32>, tensor<10xi8>, tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>
  }
  func.func private @_threefry_split(%arg0: tensor<2xui32>) -> tensor<6x2xui32> {
    %0 = stablehlo.slice %arg0 [0:1] : (tensor<2xui32>) -> tensor<1xui32>
    %1 = stablehlo.reshape %0 : (tensor<1xui32>) -> tensor<ui32>
    %2 = stablehlo.slice %arg0 [1:2] : (tensor<2xui32>) -> tensor<1xui32>
    %3 = stablehlo.reshape %2 : (tensor<1xui32>) -> tensor<ui32>
    %4 = stablehlo.iota dim = 0 : tensor<6xui64>
    %c = stablehlo.constant dense<1> : tensor<ui64>
    %5 = stablehlo.broadcast_in_dim %c, dims = [] : (tensor<ui64>) -> tensor<6xui64>
    %6 = stablehlo.multiply %5, %4 : tensor<6xui64>
    %c_0 = stablehlo.constant dense<32> : tensor<ui64>
    %7 = stablehlo.broadcast_in_dim %c_0, dims = [] : (tensor<ui64>) -> tensor<6xui64>
    %8 = stablehlo.shift_right_logical %6, %7 : tensor<6xui64>
    %9 = stablehlo.convert %6 : (tensor<6xui64>) -> tensor<6xui32>
    %10 = stablehlo.convert %8 : (tensor<6xui64>) -> tensor<6xui32>
    %11:2 = call @threefry2x32_0(%1, %3, %10, %9) : (tensor<ui32>, tensor<ui32>, tensor<6xui32>, tensor<6xui32>) -> (tensor<6xui32>, tensor<6xui32>)
    %12 = stablehlo.broadcast_in_dim %11#0, dims = [0] : (tensor<6xui32>) -> tensor<6x1xui32>
    %13 = stablehlo.broadcast_in_dim %11#1, dims = [0] : (tensor<6xui32>) -> tensor<6x1xui32>
    %14 = stablehlo.concatenate %12, %13, dim = 1 : (tensor<6x1xui32>, tensor<6x1xui32>) -> tensor<6x2xui32>
    return %14 : tensor<6x2xui32>
  }
  func.func private @threefry2x32_0(%arg0: tensor<ui32>, %arg1: tensor<ui32>, %arg2: tensor<6xui32>, %arg3: tensor<6xui32>) -> (tensor<6xui32>, tensor<6xui32>) {
    %c = stablehlo.constant dense<[13, 15, 26, 6]> : tensor<4xui32>
    %c_0 = stablehlo.constant dense<[17, 29, 16, 24]> : tensor<4xui32>
    %0 = stablehlo.xor %arg0, %arg1 : tensor<ui32>
    %c_1 = stablehlo.constant dense<466688986> : tensor<ui32>
    %1 = stablehlo.xor %0, %c_1 : tensor<ui32>
    %2 = stablehlo.broadcast_in_dim %arg0, dims = [] : (tensor<ui32>) -> tensor<6xui32>
    %3 = stablehlo.add %arg2, %2 : tensor<6xui32>
    %4 = stablehlo.broadcast_in_dim %arg1, dims = [] : (tensor<ui32>) -> tensor<6xui32>
    %5 = stablehlo.add %arg3, %4 : tensor<6xui32>
    %c_2 = stablehlo.constant dense<0> : tensor<i64>
    %c_3 = stablehlo.constant dense<0> : tensor<i64>
    %6:9 = stablehlo.while(%iterArg = %c_3, %iterArg_4 = %c_2, %iterArg_5 = %3, %iterArg_6 = %5, %iterArg_7 = %arg1, %iterArg_8 = %1, %iterArg_9 = %arg0, %iterArg_10 = %c, %iterArg_11 = %c_0) : tensor<i64>, tensor<i64>, tensor<6xui32>, tensor<6xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>
    cond {
      %c_12 = stablehlo.constant dense<5> : tensor<i64>
      %7 = stablehlo.compare LT, %iterArg, %c_12, SIGNED : (tensor<i64>, tensor<i64>) -> tensor<i1>
      stablehlo.return %7 : tensor<i1>
    } do {
      %7:8 = func.call @closed_call_1(%iterArg_4, %iterArg_5, %iterArg_6, %iterArg_7, %iterArg_8, %iterArg_9, %iterArg_10, %iterArg_11) : (tensor<i64>, tensor<6xui32>, tensor<6xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>) -> (tensor<i64>, tensor<6xui32>, tensor<6xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>)
      %c_12 = stablehlo.constant dense<1> : tensor<i64>
      %8 = stablehlo.add %iterArg, %c_12 : tensor<i64>
      stablehlo.return %8, %7#0, %7#1, %7#2, %7#3, %7#4, %7#5, %7#6, %7#7 : tensor<i64>, tensor<i64>, tensor<6xui32>, tensor<6xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>
    }
    return %6#2, %6#3 : tensor<6xui32>, tensor<6xui32>
  }
  func.func private @closed_call_1(%arg0: tensor<i64>, %arg1: tensor<6xui32>, %arg2: tensor<6xui32>, %arg3: tensor<ui32>, %arg4: tensor<ui32>, %arg5: tensor<ui32>, %arg6: tensor<4xui32>, %arg7: tensor<4xui32>) -> (tensor<i64>, tensor<6xui32>, tensor<6xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>) {
    %c = stablehlo.constant dense<1> : tensor<i64>
    %0 = stablehlo.add %arg0, %c : tensor<i64>
    %1 = stablehlo.slice %arg6 [0:1] : (tensor<4xui32>) -> tensor<1xui32>
    %2 = stablehlo.reshape %1 : (tensor<1xui32>) -> tensor<ui32>
    %3 = stablehlo.add %arg1, %arg2 : tensor<6xui32>
    %4 = stablehlo.broadcast_in_dim %2, dims = [] : (tensor<ui32>) -> tensor<6xui32>
    %5 = stablehlo.shift_left %arg2, %4 : tensor<6xui32>
    %c_0 = stablehlo.constant dense<32> : tensor<ui32>
    %6 = stablehlo.subtract %c_0, %2 : tensor<ui32>
    %7 = stablehlo.broadcast_in_dim %6, dims = [] : (tensor<ui32>) -> tensor<6xui32>
    %8 = stablehlo.shift_right_logical %arg2, %7 : tensor<6xui32>
    %9 = stablehlo.or %5, %8 : tensor<6xui32>
    %10 = stablehlo.xor %3, %9 : tensor<6xui32>
    %11 = stablehlo.slice %arg6 [1:2] : (tensor<4xui32>) -> tensor<1xui32>
    %12 = stablehlo.reshape %11 : (tensor<1xui32>) -> tensor<ui32>
    %13 = stablehlo.add %3, %10 : tensor<6xui32>
    %14 = stablehlo.broadcast_in_dim %12, dims = [] : (tensor<ui32>) -> tensor<6xui32>
    %15 = stablehlo.shift_left %10, %14 : tensor<6xui32>
    %c_1 = stablehlo.constant dense<32> : tensor<ui32>
    %16 = stablehlo.subtract %c_1, %12 : tensor<ui32>
    %17 = stablehlo.broadcast_in_dim %16, dims = [] : (tensor<ui32>) -> tensor<6xui32>
    %18 = stablehlo.shift_right_logical %10, %17 : tensor<6xui32>
    %19 = stablehlo.or %15, %18 : tensor<6xui32>
    %20 = stablehlo.xor %13, %19 : tensor<6xui32>
    %21 = stablehlo.slice %arg6 [2:3] : (tensor<4xui32>) -> tensor<1xui32>
    %22 = stablehlo.reshape %21 : (tensor<1xui32>) -> tensor<ui32>
    %23 = stablehlo.add %13, %20 : tensor<6xui32>
    %24 = stablehlo.broadcast_in_dim %22, dims = [] : (tensor<ui32>) -> tensor<6xui32>
    %25 = stablehlo.shift_left %20, %24 : tensor<6xui32>
    %c_2 = stablehlo.constant dense<32> : tensor<ui32>
    %26 = stablehlo.subtract %c_2, %22 : tensor<ui32>
    %27 = stablehlo.broadcast_in_dim %26, dims = [] : (tensor<ui32>) -> tensor<6xui32>
    %28 = stablehlo.shift_right_logical %20, %27 : tensor<6xui32>
    %29 = stablehlo.or %25, %28 : tensor<6xui32>
    %30 = stablehlo.xor %23, %29 : tensor<6xui32>
    %31 = stablehlo.slice %arg6 [3:4] : (tensor<4xui32>) -> tensor<1xui32>
    %32 = stablehlo.reshape %31 : (tensor<1xui32>) -> tensor<ui32>
    %33 = stablehlo.add %23, %30 : tensor<6xui32>
    %34 = stablehlo.broadcast_in_dim %32, dims = [] : (tensor<ui32>) -> tensor<6xui32>
    %35 = stablehlo.shift_left %30, %34 : tensor<6xui32>
    %c_3 = stablehlo.constant dense<32> : tensor<ui32>
    %36 = stablehlo.subtract %c_3, %32 : tensor<ui32>
    %37 = stablehlo.broadcast_in_dim %36, dims = [] : (tensor<ui32>) -> tensor<6xui32>
    %38 = stablehlo.shift_right_logical %30, %37 : tensor<6xui32>
    %39 = stablehlo.or %35, %38 : tensor<6xui32>
    %40 = stablehlo.xor %33, %39 : tensor<6xui32>
    %41 = stablehlo.broadcast_in_dim %arg3, dims = [] : (tensor<ui32>) -> tensor<6xui32>
    %42 = stablehlo.add %33, %41 : tensor<6xui32>
    %43 = stablehlo.broadcast_in_dim %arg4, dims = [] : (tensor<ui32>) -> tensor<6xui32>
    %44 = stablehlo.add %40, %43 : tensor<6xui32>
    %c_4 = stablehlo.constant dense<1> : tensor<i64>
    %45 = stablehlo.add %arg0, %c_4 : tensor<i64>
    %46 = stablehlo.convert %45 : (tensor<i64>) -> tensor<ui32>
    %47 = stablehlo.broadcast_in_dim %46, dims = [] : (tensor<ui32>) -> tensor<6xui32>
    %48 = stablehlo.add %44, %47 : tensor<6xui32>
    return %0, %42, %48, %arg4, %arg5, %arg3, %arg7, %arg6 : tensor<i64>, tensor<6xui32>, tensor<6xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>
  }
  func.func private @closed_call_2(%arg0: tensor<2xf64>, %arg1: tensor<6x2xui32>, %arg2: tensor<f64>, %arg3: tensor<f64>, %arg4: tensor<f64>, %arg5: tensor<10xf64>, %arg6: tensor<10xf64>, %arg7: tensor<i32>, %arg8: tensor<i32>, %arg9: tensor<i32>, %arg10: tensor<f64>, %arg11: tensor<10xf64>, %arg12: tensor<f64>, %arg13: tensor<f64>, %arg14: tensor<f64>, %arg15: tensor<f64>, %arg16: tensor<f64>, %arg17: tensor<f64>, %arg18: tensor<10xi32>, %arg19: tensor<10xf64>, %arg20: tensor<76xi32>, %arg21: tensor<76xf64>, %arg22: tensor<76xf64>, %arg23: tensor<76xf64>, %arg24: tensor<76xf64>, %arg25: tensor<76xf64>, %arg26: tensor<1xf64>, %arg27: tensor<6144x4xui32>, %arg28: tensor<6144x4xf32>, %arg29: tensor<6144xui32>, %arg30: tensor<1280xui32>, %arg31: tensor<ui32>, %arg32: tensor<6144x4xui32>, %arg33: tensor<6144x4xf32>, %arg34: tensor<6144xui32>, %arg35: tensor<76xui32>, %arg36: tensor<ui32>, %arg37: tensor<1280xui32>, %arg38: tensor<ui32>, %arg39: tensor<76xui32>, %arg40: tensor<ui32>, %arg41: tensor<76xf32>, %arg42: tensor<1x1280xf64>, %arg43: tensor<1x76xf64>, %arg44: tensor<1xf64>, %arg45: tensor<1x528xf64>, %arg46: tensor<76xui32>, %arg47: tensor<ui32>, %arg48: tensor<78xui32>, %arg49: tensor<79xui32>, %arg50: tensor<86x8xui32>, %arg51: tensor<39xui32>, %arg52: tensor<40xui32>, %arg53: tensor<49x8xui32>, %arg54: tensor<2xui32>, %arg55: tensor<1x24xui32>, %arg56: tensor<2xui32>, %arg57: tensor<528xui32>, %arg58: tensor<f64>, %arg59: tensor<f64>, %arg60: tensor<i64>, %arg61: tensor<10x10xf64>, %arg62: tensor<10xf64>, %arg63: tensor<10x1x1280xf64>, %arg64: tensor<10xf64>, %arg65: tensor<i32>, %arg66: tensor<i32>, %arg67: tensor<i1>, %arg68: tensor<10xf64>, %arg69: tensor<i1>, %arg70: tensor<i32>, %arg71: tensor<10xi8>, %arg72: tensor<10x10xf64>, %arg73: tensor<10xf64>, %arg74: tensor<10x1x1280xf64>, %arg75: tensor<10xf64>) -> (tensor<i64>, tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<i32>, tensor<i32>, tensor<i1>, tensor<10xf64>, tensor<i1>, tensor<i32>, tensor<10xi8>, tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>) {
    %c = stablehlo.constant dense<1> : tensor<i64>
    %0 = stablehlo.add %arg60, %c : tensor<i64>
    %1 = stablehlo.convert %arg60 : (tensor<i64>) -> tensor<i32>
    %c_0 = stablehlo.constant dense<0> : tensor<i32>
    %c_1 = stablehlo.constant dense<1> : tensor<i32>
    %2 = stablehlo.clamp %c_0, %1, %c_1 : tensor<i32>
    %3:4 = "stablehlo.case"(%2) ({
      %188 = stablehlo.slice %arg1 [0:1, 0:2] : (tensor<6x2xui32>) -> tensor<1x2xui32>
      %189 = stablehlo.reshape %188 : (tensor<1x2xui32>) -> tensor<2xui32>
      %190 = stablehlo.iota dim = 0 : tensor<10xi32>
      %cst_39 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %cst_40 = stablehlo.constant dense<1.000000e+00> : tensor<f64>
      %191 = func.call @_uniform(%189, %cst_39, %cst_40) : (tensor<2xui32>, tensor<f64>, tensor<f64>) -> tensor<10x15xf32>
      %192 = stablehlo.slice %191 [0:10, 0:3] : (tensor<10x15xf32>) -> tensor<10x3xf32>
      %193 = stablehlo.slice %192 [0:10, 0:1] : (tensor<10x3xf32>) -> tensor<10x1xf32>
      %194 = stablehlo.reshape %193 : (tensor<10x1xf32>) -> tensor<10xf32>
      %cst_41 = stablehlo.constant dense<9.000000e+00> : tensor<f32>
      %195 = stablehlo.broadcast_in_dim %cst_41, dims = [] : (tensor<f32>) -> tensor<10xf32>
      %196 = stablehlo.multiply %194, %195 : tensor<10xf32>
      %197 = stablehlo.convert %196 : (tensor<10xf32>) -> tensor<10xi32>
      %c_42 = stablehlo.constant dense<8> : tensor<i32>
      %198 = stablehlo.broadcast_in_dim %c_42, dims = [] : (tensor<i32>) -> tensor<10xi32>
      %199 = stablehlo.minimum %197, %198 : tensor<10xi32>
      %200 = stablehlo.compare GE, %199, %190, SIGNED : (tensor<10xi32>, tensor<10xi32>) -> tensor<10xi1>
      %201 = stablehlo.convert %200 : (tensor<10xi1>) -> tensor<10xi32>
      %202 = stablehlo.add %199, %201 : tensor<10xi32>
      %203 = stablehlo.minimum %190, %202 : tensor<10xi32>
      %204 = stablehlo.maximum %190, %202 : tensor<10xi32>
      %205 = stablehlo.slice %192 [0:10, 1:2] : (tensor<10x3xf32>) -> tensor<10x1xf32>
      %206 = stablehlo.reshape %205 : (tensor<10x1xf32>) -> tensor<10xf32>
      %cst_43 = stablehlo.constant dense<8.000000e+00> : tensor<f32>
      %207 = stablehlo.broadcast_in_dim %cst_43, dims = [] : (tensor<f32>) -> tensor<10xf32>
      %208 = stablehlo.multiply %206, %207 : tensor<10xf32>
      %209 = stablehlo.convert %208 : (tensor<10xf32>) -> tensor<10xi32>
      %c_44 = stablehlo.constant dense<7> : tensor<i32>
      %210 = stablehlo.broadcast_in_dim %c_44, dims = [] : (tensor<i32>) -> tensor<10xi32>
      %211 = stablehlo.minimum %209, %210 : tensor<10xi32>
      %212 = stablehlo.compare GE, %211, %203, SIGNED : (tensor<10xi32>, tensor<10xi32>) -> tensor<10xi1>
      %213 = stablehlo.convert %212 : (tensor<10xi1>) -> tensor<10xi32>
      %214 = stablehlo.add %211, %213 : tensor<10xi32>
      %215 = stablehlo.compare GE, %214, %204, SIGNED : (tensor<10xi32>, tensor<10xi32>) -> tensor<10xi1>
      %216 = stablehlo.convert %215 : (tensor<10xi1>) -> tensor<10xi32>
      %217 = stablehlo.add %214, %216 : tensor<10xi32>
      %218 = stablehlo.minimum %203, %217 : tensor<10xi32>
      %219 = stablehlo.maximum %203, %217 : tensor<10xi32>
      %220 = stablehlo.minimum %204, %219 : tensor<10xi32>
      %221 = stablehlo.maximum %204, %219 : tensor<10xi32>
      %222 = stablehlo.slice %192 [0:10, 2:3] : (tensor<10x3xf32>) -> tensor<10x1xf32>
      %223 = stablehlo.reshape %222 : (tensor<10x1xf32>) -> tensor<10xf32>
      %cst_45 = stablehlo.constant dense<7.000000e+00> : tensor<f32>
      %224 = stablehlo.broadcast_in_dim %cst_45, dims = [] : (tensor<f32>) -> tensor<10xf32>
      %225 = stablehlo.multiply %223, %224 : tensor<10xf32>
      %226 = stablehlo.convert %225 : (tensor<10xf32>) -> tensor<10xi32>
      %c_46 = stablehlo.constant dense<6> : tensor<i32>
      %227 = stablehlo.broadcast_in_dim %c_46, dims = [] : (tensor<i32>) -> tensor<10xi32>
      %228 = stablehlo.minimum %226, %227 : tensor<10xi32>
      %229 = stablehlo.compare GE, %228, %218, SIGNED : (tensor<10xi32>, tensor<10xi32>) -> tensor<10xi1>
      %230 = stablehlo.convert %229 : (tensor<10xi1>) -> tensor<10xi32>
      %231 = stablehlo.add %228, %230 : tensor<10xi32>
      %232 = stablehlo.compare GE, %231, %220, SIGNED : (tensor<10xi32>, tensor<10xi32>) -> tensor<10xi1>
      %233 = stablehlo.convert %232 : (tensor<10xi1>) -> tensor<10xi32>
      %234 = stablehlo.add %231, %233 : tensor<10xi32>
      %235 = stablehlo.compare GE, %234, %221, SIGNED : (tensor<10xi32>, tensor<10xi32>) -> tensor<10xi1>
      %236 = stablehlo.convert %235 : (tensor<10xi1>) -> tensor<10xi32>
      %237 = stablehlo.add %234, %236 : tensor<10xi32>
      %238 = stablehlo.minimum %218, %237 : tensor<10xi32>
      %239 = stablehlo.maximum %218, %237 : tensor<10xi32>
      %240 = stablehlo.minimum %220, %239 : tensor<10xi32>
      %241 = stablehlo.maximum %220, %239 : tensor<10xi32>
      %242 = stablehlo.minimum %221, %241 : tensor<10xi32>
      %243 = stablehlo.maximum %221, %241 : tensor<10xi32>
      %244 = stablehlo.slice %191 [0:10, 3:4] : (tensor<10x15xf32>) -> tensor<10x1xf32>
      %245 = stablehlo.reshape %244 : (tensor<10x1xf32>) -> tensor<10xf32>
      %246 = stablehlo.convert %245 : (tensor<10xf32>) -> tensor<10xf64>
      %247 = stablehlo.broadcast_in_dim %arg2, dims = [] : (tensor<f64>) -> tensor<10xf64>
      %248 = stablehlo.compare LT, %246, %247, FLOAT : (tensor<10xf64>, tensor<10xf64>) -> tensor<10xi1>
      %249 = func.call @argmin(%arg62) : (tensor<10xf64>) -> tensor<i64>
      %250 = func.call @_where_5(%248, %217, %249) : (tensor<10xi1>, tensor<10xi32>, tensor<i64>) -> tensor<10xi64>
      %251 = func.call @_where_6(%248, %237, %217) : (tensor<10xi1>, tensor<10xi32>, tensor<10xi32>) -> tensor<10xi32>
      %c_47 = stablehlo.constant dense<0> : tensor<i32>
      %252 = stablehlo.broadcast_in_dim %c_47, dims = [] : (tensor<i32>) -> tensor<10xi32>
      %253 = stablehlo.compare LT, %202, %252, SIGNED : (tensor<10xi32>, tensor<10xi32>) -> tensor<10xi1>
      %c_48 = stablehlo.constant dense<10> : tensor<i32>
      %254 = stablehlo.broadcast_in_dim %c_48, dims = [] : (tensor<i32>) -> tensor<10xi32>
      %255 = stablehlo.add %202, %254 : tensor<10xi32>
      %256 = stablehlo.select %253, %255, %202 : tensor<10xi1>, tensor<10xi32>
      %257 = stablehlo.broadcast_in_dim %256, dims = [0] : (tensor<10xi32>) -> tensor<10x1xi32>
      %258 = "stablehlo.gather"(%arg61, %257) <{dimension_numbers = #stablehlo.gather<offset_dims = [1], collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1, 10>}> : (tensor<10x10xf64>, tensor<10x1xi32>) -> tensor<10x10xf64>
      %c_49 = stablehlo.constant dense<0> : tensor<i64>
      %259 = stablehlo.broadcast_in_dim %c_49, dims = [] : (tensor<i64>) -> tensor<10xi64>
      %260 = stablehlo.compare LT, %250, %259, SIGNED : (tensor<10xi64>, tensor<10xi64>) -> tensor<10xi1>
      %c_50 = stablehlo.constant dense<10> : tensor<i64>
      %261 = stablehlo.broadcast_in_dim %c_50, dims = [] : (tensor<i64>) -> tensor<10xi64>
      %262 = stablehlo.add %250, %261 : tensor<10xi64>
      %263 = stablehlo.select %260, %262, %250 : tensor<10xi1>, tensor<10xi64>
      %264 = stablehlo.convert %263 : (tensor<10xi64>) -> tensor<10xi32>
      %265 = stablehlo.broadcast_in_dim %264, dims = [0] : (tensor<10xi32>) -> tensor<10x1xi32>
      %266 = "stablehlo.gather"(%arg61, %265) <{dimension_numbers = #stablehlo.gather<offset_dims = [1], collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1, 10>}> : (tensor<10x10xf64>, tensor<10x1xi32>) -> tensor<10x10xf64>
      %c_51 = stablehlo.constant dense<0> : tensor<i32>
      %267 = stablehlo.broadcast_in_dim %c_51, dims = [] : (tensor<i32>) -> tensor<10xi32>
      %268 = stablehlo.compare LT, %251, %267, SIGNED : (tensor<10xi32>, tensor<10xi32>) -> tensor<10xi1>
      %c_52 = stablehlo.constant dense<10> : tensor<i32>
      %269 = stablehlo.broadcast_in_dim %c_52, dims = [] : (tensor<i32>) -> tensor<10xi32>
      %270 = stablehlo.add %251, %269 : tensor<10xi32>
      %271 = stablehlo.select %268, %270, %251 : tensor<10xi1>, tensor<10xi32>
      %272 = stablehlo.broadcast_in_dim %271, dims = [0] : (tensor<10xi32>) -> tensor<10x1xi32>
      %273 = "stablehlo.gather"(%arg61, %272) <{dimension_numbers = #stablehlo.gather<offset_dims = [1], collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1, 10>}> : (tensor<10x10xf64>, tensor<10x1xi32>) -> tensor<10x10xf64>
      %274 = stablehlo.subtract %266, %273 : tensor<10x10xf64>
      %275 = stablehlo.broadcast_in_dim %arg3, dims = [] : (tensor<f64>) -> tensor<10x10xf64>
      %276 = stablehlo.multiply %275, %274 : tensor<10x10xf64>
      %277 = stablehlo.add %258, %276 : tensor<10x10xf64>
      %278 = stablehlo.slice %191 [0:10, 4:5] : (tensor<10x15xf32>) -> tensor<10x1xf32>
      %cst_53 = stablehlo.constant dense<1.000000e+01> : tensor<f32>
      %279 = stablehlo.broadcast_in_dim %cst_53, dims = [] : (tensor<f32>) -> tensor<10x1xf32>
      %280 = stablehlo.multiply %278, %279 : tensor<10x1xf32>
      %281 = stablehlo.convert %280 : (tensor<10x1xf32>) -> tensor<10x1xi32>
      %c_54 = stablehlo.constant dense<9> : tensor<i32>
      %282 = stablehlo.broadcast_in_dim %c_54, dims = [] : (tensor<i32>) -> tensor<10x1xi32>
      %283 = stablehlo.minimum %281, %282 : tensor<10x1xi32>
      %284 = stablehlo.iota dim = 0 : tensor<10xi64>
      %285 = stablehlo.convert %283 : (tensor<10x1xi32>) -> tensor<10x1xi64>
      %286 = stablehlo.broadcast_in_dim %284, dims = [1] : (tensor<10xi64>) -> tensor<1x10xi64>
      %287 = stablehlo.broadcast_in_dim %285, dims = [0, 1] : (tensor<10x1xi64>) -> tensor<10x10xi64>
      %288 = stablehlo.broadcast_in_dim %286, dims = [0, 1] : (tensor<1x10xi64>) -> tensor<10x10xi64>
      %289 = stablehlo.compare EQ, %287, %288, SIGNED : (tensor<10x10xi64>, tensor<10x10xi64>) -> tensor<10x10xi1>
      %290 = stablehlo.slice %191 [0:10, 5:15] : (tensor<10x15xf32>) -> tensor<10x10xf32>
      %291 = stablehlo.convert %290 : (tensor<10x10xf32>) -> tensor<10x10xf64>
      %292 = stablehlo.broadcast_in_dim %arg4, dims = [] : (tensor<f64>) -> tensor<10x10xf64>
      %293 = stablehlo.compare LE, %291, %292, FLOAT : (tensor<10x10xf64>, tensor<10x10xf64>) -> tensor<10x10xi1>
      %294 = stablehlo.or %293, %289 : tensor<10x10xi1>
      %c_55 = stablehlo.constant dense<0> : tensor<i32>
      %295 = stablehlo.broadcast_in_dim %c_55, dims = [] : (tensor<i32>) -> tensor<10xi32>
      %296 = stablehlo.compare LT, %190, %295, SIGNED : (tensor<10xi32>, tensor<10xi32>) -> tensor<10xi1>
      %c_56 = stablehlo.constant dense<10> : tensor<i32>
      %297 = stablehlo.broadcast_in_dim %c_56, dims = [] : (tensor<i32>) -> tensor<10xi32>
      %298 = stablehlo.add %190, %297 : tensor<10xi32>
      %299 = stablehlo.select %296, %298, %190 : tensor<10xi1>, tensor<10xi32>
      %300 = stablehlo.broadcast_in_dim %299, dims = [0] : (tensor<10xi32>) -> tensor<10x1xi32>
      %301 = "stablehlo.gather"(%arg61, %300) <{dimension_numbers = #stablehlo.gather<offset_dims = [1], collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1, 10>}> : (tensor<10x10xf64>, tensor<10x1xi32>) -> tensor<10x10xf64>
      %302 = func.call @_where_7(%294, %277, %301) : (tensor<10x10xi1>, tensor<10x10xf64>, tensor<10x10xf64>) -> tensor<10x10xf64>
      %303 = func.call @clip(%302, %arg5, %arg6) : (tensor<10x10xf64>, tensor<10xf64>, tensor<10xf64>) -> tensor<10x10xf64>
      %c_57 = stablehlo.constant dense<true> : tensor<i1>
      %304 = stablehlo.broadcast_in_dim %c_57, dims = [] : (tensor<i1>) -> tensor<10xi1>
      %c_58 = stablehlo.constant dense<0> : tensor<i32>
      %305 = stablehlo.compare GE, %arg65, %c_58, SIGNED : (tensor<i32>, tensor<i32>) -> tensor<i1>
      %306 = stablehlo.broadcast_in_dim %305, dims = [] : (tensor<i1>) -> tensor<10xi1>
      %307 = stablehlo.and %304, %306 : tensor<10xi1>
      %c_59 = stablehlo.constant dense<true> : tensor<i1>
      %308 = stablehlo.broadcast_in_dim %c_59, dims = [] : (tensor<i1>) -> tensor<10xi1>
      %c_60 = stablehlo.constant dense<0> : tensor<i32>
      %309 = stablehlo.compare LT, %arg65, %c_60, SIGNED : (tensor<i32>, tensor<i32>) -> tensor<i1>
      %310 = stablehlo.broadcast_in_dim %309, dims = [] : (tensor<i1>) -> tensor<1x1xi1>
      %311 = func.call @_where_8(%310, %arg61, %303) : (tensor<1x1xi1>, tensor<10x10xf64>, tensor<10x10xf64>) -> tensor<10x10xf64>
      %312 = stablehlo.broadcast_in_dim %309, dims = [] : (tensor<i1>) -> tensor<1x1x1xi1>
      %313 = func.call @_where_9(%312, %arg63, %arg63) : (tensor<1x1x1xi1>, tensor<10x1x1280xf64>, tensor<10x1x1280xf64>) -> tensor<10x1x1280xf64>
      %314 = stablehlo.broadcast_in_dim %309, dims = [] : (tensor<i1>) -> tensor<1xi1>
      %315 = func.call @_where_10(%314, %arg64, %arg64) : (tensor<1xi1>, tensor<10xf64>, tensor<10xf64>) -> tensor<10xf64>
      %316 = stablehlo.broadcast_in_dim %309, dims = [] : (tensor<i1>) -> tensor<1xi1>
      %317 = func.call @_where_11(%316, %308, %307) : (tensor<1xi1>, tensor<10xi1>, tensor<10xi1>) -> tensor<10xi1>
      stablehlo.return %311, %313, %315, %317 : tensor<10x10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<10xi1>
    }, {
      %188 = stablehlo.slice %arg1 [2:3, 0:2] : (tensor<6x2xui32>) -> tensor<1x2xui32>
      %189 = stablehlo.reshape %188 : (tensor<1x2xui32>) -> tensor<2xui32>
      %190 = func.call @argmin(%arg62) : (tensor<10xf64>) -> tensor<i64>
      %191 = stablehlo.broadcast_in_dim %190, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %c_39 = stablehlo.constant dense<0> : tensor<i64>
      %192 = stablehlo.broadcast_in_dim %c_39, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %193 = stablehlo.compare LT, %191, %192, SIGNED : (tensor<1xi64>, tensor<1xi64>) -> tensor<1xi1>
      %c_40 = stablehlo.constant dense<10> : tensor<i64>
      %194 = stablehlo.broadcast_in_dim %c_40, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %195 = stablehlo.add %191, %194 : tensor<1xi64>
      %196 = stablehlo.select %193, %195, %191 : tensor<1xi1>, tensor<1xi64>
      %197 = stablehlo.convert %196 : (tensor<1xi64>) -> tensor<1xi32>
      %198 = stablehlo.broadcast_in_dim %197, dims = [0] : (tensor<1xi32>) -> tensor<1x1xi32>
      %199 = "stablehlo.gather"(%arg61, %198) <{dimension_numbers = #stablehlo.gather<offset_dims = [1], collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1, 10>}> : (tensor<10x10xf64>, tensor<1x1xi32>) -> tensor<1x10xf64>
      %c_41 = stablehlo.constant dense<0> : tensor<i64>
      %200 = stablehlo.broadcast_in_dim %c_41, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %201 = stablehlo.compare LT, %191, %200, SIGNED : (tensor<1xi64>, tensor<1xi64>) -> tensor<1xi1>
      %c_42 = stablehlo.constant dense<10> : tensor<i64>
      %202 = stablehlo.broadcast_in_dim %c_42, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %203 = stablehlo.add %191, %202 : tensor<1xi64>
      %204 = stablehlo.select %201, %203, %191 : tensor<1xi1>, tensor<1xi64>
      %205 = stablehlo.convert %204 : (tensor<1xi64>) -> tensor<1xi32>
      %206 = stablehlo.broadcast_in_dim %205, dims = [0] : (tensor<1xi32>) -> tensor<1x1xi32>
      %207 = "stablehlo.gather"(%arg62, %206) <{dimension_numbers = #stablehlo.gather<collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1>}> : (tensor<10xf64>, tensor<1x1xi32>) -> tensor<1xf64>
      %c_43 = stablehlo.constant dense<0> : tensor<i64>
      %208 = stablehlo.broadcast_in_dim %c_43, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %209 = stablehlo.compare LT, %191, %208, SIGNED : (tensor<1xi64>, tensor<1xi64>) -> tensor<1xi1>
      %c_44 = stablehlo.constant dense<10> : tensor<i64>
      %210 = stablehlo.broadcast_in_dim %c_44, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %211 = stablehlo.add %191, %210 : tensor<1xi64>
      %212 = stablehlo.select %209, %211, %191 : tensor<1xi1>, tensor<1xi64>
      %213 = stablehlo.convert %212 : (tensor<1xi64>) -> tensor<1xi32>
      %214 = stablehlo.broadcast_in_dim %213, dims = [0] : (tensor<1xi32>) -> tensor<1x1xi32>
      %215 = "stablehlo.gather"(%arg63, %214) <{dimension_numbers = #stablehlo.gather<offset_dims = [1, 2], collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1, 1, 1280>}> : (tensor<10x1x1280xf64>, tensor<1x1xi32>) -> tensor<1x1x1280xf64>
      %c_45 = stablehlo.constant dense<0> : tensor<i64>
      %216 = stablehlo.broadcast_in_dim %c_45, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %217 = stablehlo.compare LT, %191, %216, SIGNED : (tensor<1xi64>, tensor<1xi64>) -> tensor<1xi1>
      %c_46 = stablehlo.constant dense<10> : tensor<i64>
      %218 = stablehlo.broadcast_in_dim %c_46, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %219 = stablehlo.add %191, %218 : tensor<1xi64>
      %220 = stablehlo.select %217, %219, %191 : tensor<1xi1>, tensor<1xi64>
      %221 = stablehlo.convert %220 : (tensor<1xi64>) -> tensor<1xi32>
      %222 = stablehlo.broadcast_in_dim %221, dims = [0] : (tensor<1xi32>) -> tensor<1x1xi32>
      %223 = "stablehlo.gather"(%arg64, %222) <{dimension_numbers = #stablehlo.gather<collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1>}> : (tensor<10xf64>, tensor<1x1xi32>) -> tensor<1xf64>
      %224 = stablehlo.broadcast_in_dim %arg68, dims = [1] : (tensor<10xf64>) -> tensor<1x10xf64>
      %225 = stablehlo.add %199, %224 : tensor<1x10xf64>
      %226 = func.call @clip_12(%225, %arg5, %arg6) : (tensor<1x10xf64>, tensor<10xf64>, tensor<10xf64>) -> tensor<1x10xf64>
      %227 = stablehlo.broadcast_in_dim %arg69, dims = [] : (tensor<i1>) -> tensor<1xi1>
      %c_47 = stablehlo.constant dense<0> : tensor<i32>
      %228 = stablehlo.compare GE, %arg65, %c_47, SIGNED : (tensor<i32>, tensor<i32>) -> tensor<i1>
      %229 = stablehlo.broadcast_in_dim %228, dims = [] : (tensor<i1>) -> tensor<1xi1>
      %230 = stablehlo.and %227, %229 : tensor<1xi1>
      %231 = stablehlo.slice %arg1 [4:5, 0:2] : (tensor<6x2xui32>) -> tensor<1x2xui32>
      %232 = stablehlo.reshape %231 : (tensor<1x2xui32>) -> tensor<2xui32>
      %233 = func.call @argmin(%arg62) : (tensor<10xf64>) -> tensor<i64>
      %234 = stablehlo.broadcast_in_dim %233, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %c_48 = stablehlo.constant dense<0> : tensor<i64>
      %235 = stablehlo.broadcast_in_dim %c_48, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %236 = stablehlo.compare LT, %234, %235, SIGNED : (tensor<1xi64>, tensor<1xi64>) -> tensor<1xi1>
      %c_49 = stablehlo.constant dense<10> : tensor<i64>
      %237 = stablehlo.broadcast_in_dim %c_49, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %238 = stablehlo.add %234, %237 : tensor<1xi64>
      %239 = stablehlo.select %236, %238, %234 : tensor<1xi1>, tensor<1xi64>
      %240 = stablehlo.convert %239 : (tensor<1xi64>) -> tensor<1xi32>
      %241 = stablehlo.broadcast_in_dim %240, dims = [0] : (tensor<1xi32>) -> tensor<1x1xi32>
      %242 = "stablehlo.gather"(%arg61, %241) <{dimension_numbers = #stablehlo.gather<offset_dims = [1], collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1, 10>}> : (tensor<10x10xf64>, tensor<1x1xi32>) -> tensor<1x10xf64>
      %c_50 = stablehlo.constant dense<0> : tensor<i64>
      %243 = stablehlo.broadcast_in_dim %c_50, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %244 = stablehlo.compare LT, %234, %243, SIGNED : (tensor<1xi64>, tensor<1xi64>) -> tensor<1xi1>
      %c_51 = stablehlo.constant dense<10> : tensor<i64>
      %245 = stablehlo.broadcast_in_dim %c_51, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %246 = stablehlo.add %234, %245 : tensor<1xi64>
      %247 = stablehlo.select %244, %246, %234 : tensor<1xi1>, tensor<1xi64>
      %248 = stablehlo.convert %247 : (tensor<1xi64>) -> tensor<1xi32>
      %249 = stablehlo.broadcast_in_dim %248, dims = [0] : (tensor<1xi32>) -> tensor<1x1xi32>
      %250 = "stablehlo.gather"(%arg62, %249) <{dimension_numbers = #stablehlo.gather<collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1>}> : (tensor<10xf64>, tensor<1x1xi32>) -> tensor<1xf64>
      %c_52 = stablehlo.constant dense<0> : tensor<i64>
      %251 = stablehlo.broadcast_in_dim %c_52, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %252 = stablehlo.compare LT, %234, %251, SIGNED : (tensor<1xi64>, tensor<1xi64>) -> tensor<1xi1>
      %c_53 = stablehlo.constant dense<10> : tensor<i64>
      %253 = stablehlo.broadcast_in_dim %c_53, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %254 = stablehlo.add %234, %253 : tensor<1xi64>
      %255 = stablehlo.select %252, %254, %234 : tensor<1xi1>, tensor<1xi64>
      %256 = stablehlo.convert %255 : (tensor<1xi64>) -> tensor<1xi32>
      %257 = stablehlo.broadcast_in_dim %256, dims = [0] : (tensor<1xi32>) -> tensor<1x1xi32>
      %258 = "stablehlo.gather"(%arg63, %257) <{dimension_numbers = #stablehlo.gather<offset_dims = [1, 2], collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1, 1, 1280>}> : (tensor<10x1x1280xf64>, tensor<1x1xi32>) -> tensor<1x1x1280xf64>
      %c_54 = stablehlo.constant dense<0> : tensor<i64>
      %259 = stablehlo.broadcast_in_dim %c_54, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %260 = stablehlo.compare LT, %234, %259, SIGNED : (tensor<1xi64>, tensor<1xi64>) -> tensor<1xi1>
      %c_55 = stablehlo.constant dense<10> : tensor<i64>
      %261 = stablehlo.broadcast_in_dim %c_55, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %262 = stablehlo.add %234, %261 : tensor<1xi64>
      %263 = stablehlo.select %260, %262, %234 : tensor<1xi1>, tensor<1xi64>
      %264 = stablehlo.convert %263 : (tensor<1xi64>) -> tensor<1xi32>
      %265 = stablehlo.broadcast_in_dim %264, dims = [0] : (tensor<1xi32>) -> tensor<1x1xi32>
      %266 = "stablehlo.gather"(%arg64, %265) <{dimension_numbers = #stablehlo.gather<collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1>}> : (tensor<10xf64>, tensor<1x1xi32>) -> tensor<1xf64>
      %267 = stablehlo.negate %arg68 : tensor<10xf64>
      %268 = stablehlo.broadcast_in_dim %267, dims = [1] : (tensor<10xf64>) -> tensor<1x10xf64>
      %269 = stablehlo.add %242, %268 : tensor<1x10xf64>
      %270 = func.call @clip_12(%269, %arg5, %arg6) : (tensor<1x10xf64>, tensor<10xf64>, tensor<10xf64>) -> tensor<1x10xf64>
      %271 = stablehlo.broadcast_in_dim %arg69, dims = [] : (tensor<i1>) -> tensor<1xi1>
      %c_56 = stablehlo.constant dense<0> : tensor<i32>
      %272 = stablehlo.compare GE, %arg65, %c_56, SIGNED : (tensor<i32>, tensor<i32>) -> tensor<i1>
      %273 = stablehlo.broadcast_in_dim %272, dims = [] : (tensor<i1>) -> tensor<1xi1>
      %274 = stablehlo.and %271, %273 : tensor<1xi1>
      %275 = stablehlo.concatenate %226, %270, dim = 0 : (tensor<1x10xf64>, tensor<1x10xf64>) -> tensor<2x10xf64>
      %276 = stablehlo.concatenate %215, %258, dim = 0 : (tensor<1x1x1280xf64>, tensor<1x1x1280xf64>) -> tensor<2x1x1280xf64>
      %277 = stablehlo.concatenate %223, %266, dim = 0 : (tensor<1xf64>, tensor<1xf64>) -> tensor<2xf64>
      %278 = stablehlo.concatenate %230, %274, dim = 0 : (tensor<1xi1>, tensor<1xi1>) -> tensor<2xi1>
      %279 = stablehlo.slice %275 [1:2, 0:10] : (tensor<2x10xf64>) -> tensor<1x10xf64>
      %280 = stablehlo.reshape %279 : (tensor<1x10xf64>) -> tensor<10xf64>
      %281 = stablehlo.broadcast_in_dim %280, dims = [1] : (tensor<10xf64>) -> tensor<8x10xf64>
      %282 = stablehlo.concatenate %275, %281, dim = 0 : (tensor<2x10xf64>, tensor<8x10xf64>) -> tensor<10x10xf64>
      %283 = stablehlo.slice %276 [1:2, 0:1, 0:1280] : (tensor<2x1x1280xf64>) -> tensor<1x1x1280xf64>
      %284 = stablehlo.reshape %283 : (tensor<1x1x1280xf64>) -> tensor<1x1280xf64>
      %285 = stablehlo.broadcast_in_dim %284, dims = [1, 2] : (tensor<1x1280xf64>) -> tensor<8x1x1280xf64>
      %286 = stablehlo.concatenate %276, %285, dim = 0 : (tensor<2x1x1280xf64>, tensor<8x1x1280xf64>) -> tensor<10x1x1280xf64>
      %287 = stablehlo.slice %277 [1:2] : (tensor<2xf64>) -> tensor<1xf64>
      %288 = stablehlo.reshape %287 : (tensor<1xf64>) -> tensor<f64>
      %289 = stablehlo.broadcast_in_dim %288, dims = [] : (tensor<f64>) -> tensor<8xf64>
      %290 = stablehlo.concatenate %277, %289, dim = 0 : (tensor<2xf64>, tensor<8xf64>) -> tensor<10xf64>
      %291 = stablehlo.slice %278 [1:2] : (tensor<2xi1>) -> tensor<1xi1>
      %292 = stablehlo.reshape %291 : (tensor<1xi1>) -> tensor<i1>
      %293 = stablehlo.broadcast_in_dim %292, dims = [] : (tensor<i1>) -> tensor<8xi1>
      %294 = stablehlo.concatenate %278, %293, dim = 0 : (tensor<2xi1>, tensor<8xi1>) -> tensor<10xi1>
      %295 = stablehlo.iota dim = 0 : tensor<10xi64>
      %c_57 = stablehlo.constant dense<2> : tensor<i64>
      %296 = stablehlo.broadcast_in_dim %c_57, dims = [] : (tensor<i64>) -> tensor<10xi64>
      %297 = stablehlo.compare LT, %295, %296, SIGNED : (tensor<10xi64>, tensor<10xi64>) -> tensor<10xi1>
      %298 = stablehlo.and %294, %297 : tensor<10xi1>
      stablehlo.return %282, %286, %290, %298 : tensor<10x10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<10xi1>
    }) : (tensor<i32>) -> (tensor<10x10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<10xi1>)
    %4 = stablehlo.convert %arg60 : (tensor<i64>) -> tensor<i32>
    %5 = stablehlo.compare EQ, %arg70, %4, SIGNED : (tensor<i32>, tensor<i32>) -> tensor<i1>
    %c_2 = stablehlo.constant dense<3> : tensor<i8>
    %6 = stablehlo.broadcast_in_dim %c_2, dims = [] : (tensor<i8>) -> tensor<10xi8>
    %7 = stablehlo.compare EQ, %arg71, %6, SIGNED : (tensor<10xi8>, tensor<10xi8>) -> tensor<10xi1>
    %8 = stablehlo.broadcast_in_dim %5, dims = [] : (tensor<i1>) -> tensor<10xi1>
    %9 = stablehlo.and %3#3, %8 : tensor<10xi1>
    %10 = stablehlo.not %7 : tensor<10xi1>
    %11 = stablehlo.and %9, %10 : tensor<10xi1>
    %12 = call @cumsum(%11) : (tensor<10xi1>) -> tensor<10xi32>
    %c_3 = stablehlo.constant dense<1> : tensor<i32>
    %13 = stablehlo.broadcast_in_dim %c_3, dims = [] : (tensor<i32>) -> tensor<10xi32>
    %14 = stablehlo.subtract %12, %13 : tensor<10xi32>
    %15 = call @remainder(%14, %arg7) : (tensor<10xi32>, tensor<i32>) -> tensor<10xi32>
    %16 = stablehlo.broadcast_in_dim %arg8, dims = [] : (tensor<i32>) -> tensor<10xi32>
    %17 = stablehlo.compare EQ, %15, %16, SIGNED : (tensor<10xi32>, tensor<10xi32>) -> tensor<10xi1>
    %18 = stablehlo.slice %14 [9:10] : (tensor<10xi32>) -> tensor<1xi32>
    %19 = stablehlo.reshape %18 : (tensor<1xi32>) -> tensor<i32>
    %c_4 = stablehlo.constant dense<1> : tensor<i32>
    %20 = stablehlo.add %19, %c_4 : tensor<i32>
    %21 = stablehlo.compare LT, %20, %arg9, SIGNED : (tensor<i32>, tensor<i32>) -> tensor<i1>
    %22 = stablehlo.broadcast_in_dim %21, dims = [] : (tensor<i1>) -> tensor<10xi1>
    %23 = stablehlo.or %17, %22 : tensor<10xi1>
    %24 = stablehlo.and %11, %23 : tensor<10xi1>
    %25 = stablehlo.broadcast_in_dim %arg5, dims = [1] : (tensor<10xf64>) -> tensor<1x10xf64>
    %26 = stablehlo.broadcast_in_dim %25, dims = [0, 1] : (tensor<1x10xf64>) -> tensor<10x10xf64>
    %27 = stablehlo.subtract %3#0, %26 : tensor<10x10xf64>
    %28 = stablehlo.broadcast_in_dim %arg10, dims = [] : (tensor<f64>) -> tensor<10x10xf64>
    %29 = stablehlo.power %27, %28 : tensor<10x10xf64>
    %30 = stablehlo.broadcast_in_dim %arg11, dims = [1] : (tensor<10xf64>) -> tensor<1x10xf64>
    %31 = stablehlo.broadcast_in_dim %30, dims = [0, 1] : (tensor<1x10xf64>) -> tensor<10x10xf64>
    %32 = stablehlo.multiply %31, %29 : tensor<10x10xf64>
    %cst = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %33 = stablehlo.reduce(%32 init: %cst) applies stablehlo.add across dimensions = [1] : (tensor<10x10xf64>, tensor<f64>) -> tensor<10xf64>
    %34 = stablehlo.broadcast_in_dim %arg12, dims = [] : (tensor<f64>) -> tensor<10xf64>
    %35 = stablehlo.multiply %34, %33 : tensor<10xf64>
    %cst_5 = stablehlo.constant dense<0x7FF0000000000000> : tensor<f64>
    %36 = stablehlo.reduce(%arg62 init: %cst_5) applies stablehlo.minimum across dimensions = [0] : (tensor<10xf64>, tensor<f64>) -> tensor<f64>
    %cst_6 = stablehlo.constant dense<0x7FF0000000000000> : tensor<f64>
    %37 = stablehlo.compare LT, %36, %cst_6, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
    %c_7 = stablehlo.constant dense<1> : tensor<i64>
    %cst_8 = stablehlo.constant dense<1.000000e+02> : tensor<f64>
    %38 = call @_where_15(%37, %c_7, %cst_8) : (tensor<i1>, tensor<i64>, tensor<f64>) -> tensor<f64>
    %39 = stablehlo.convert %38 : tensor<f64>
    %40 = stablehlo.multiply %arg13, %39 : tensor<f64>
    %cst_9 = stablehlo.constant dense<0x7FF0000000000000> : tensor<f64>
    %41 = stablehlo.reduce(%arg62 init: %cst_9) applies stablehlo.minimum across dimensions = [0] : (tensor<10xf64>, tensor<f64>) -> tensor<f64>
    %42 = stablehlo.is_finite %41 : (tensor<f64>) -> tensor<i1>
    %43 = call @_where_16(%42, %41, %arg14) : (tensor<i1>, tensor<f64>, tensor<f64>) -> tensor<f64>
    %44 = stablehlo.is_finite %43 : (tensor<f64>) -> tensor<i1>
    %45 = call @_where_16(%44, %43, %arg14) : (tensor<i1>, tensor<f64>, tensor<f64>) -> tensor<f64>
    %46 = stablehlo.abs %45 : tensor<f64>
    %47 = stablehlo.subtract %arg14, %45 : tensor<f64>
    %48 = stablehlo.abs %47 : tensor<f64>
    %49 = stablehlo.maximum %48, %40 : tensor<f64>
    %50 = stablehlo.minimum %46, %49 : tensor<f64>
    %51 = stablehlo.is_finite %43 : (tensor<f64>) -> tensor<i1>
    %52 = call @_where_16(%51, %43, %arg14) : (tensor<i1>, tensor<f64>, tensor<f64>) -> tensor<f64>
    %53 = stablehlo.abs %52 : tensor<f64>
    %cst_10 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %54 = stablehlo.compare GT, %53, %cst_10, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
    %55 = stablehlo.divide %50, %53 : tensor<f64>
    %c_11 = stablehlo.constant dense<0> : tensor<i64>
    %56 = call @_where_17(%54, %55, %c_11) : (tensor<i1>, tensor<f64>, tensor<i64>) -> tensor<f64>
    %cst_12 = stablehlo.constant dense<1.000000e-02> : tensor<f64>
    %57 = stablehlo.divide %arg15, %cst_12 : tensor<f64>
    %cst_13 = stablehlo.constant dense<1.000000e-04> : tensor<f64>
    %58 = stablehlo.minimum %cst_13, %57 : tensor<f64>
    %59 = stablehlo.multiply %56, %58 : tensor<f64>
    %60 = stablehlo.minimum %arg15, %59 : tensor<f64>
    %61 = stablehlo.maximum %60, %arg16 : tensor<f64>
    %62 = stablehlo.broadcast_in_dim %61, dims = [] : (tensor<f64>) -> tensor<10xf64>
    %cst_14 = stablehlo.constant dense<3.000000e-01> : tensor<f64>
    %63 = stablehlo.multiply %cst_14, %arg17 : tensor<f64>
    %64 = stablehlo.is_finite %43 : (tensor<f64>) -> tensor<i1>
    %65 = call @_where_16(%64, %43, %arg14) : (tensor<i1>, tensor<f64>, tensor<f64>) -> tensor<f64>
    %66 = stablehlo.abs %65 : tensor<f64>
    %67 = stablehlo.subtract %arg14, %65 : tensor<f64>
    %68 = stablehlo.abs %67 : tensor<f64>
    %69 = stablehlo.maximum %68, %40 : tensor<f64>
    %70 = stablehlo.minimum %66, %69 : tensor<f64>
    %71 = stablehlo.multiply %63, %70 : tensor<f64>
    %72 = stablehlo.broadcast_in_dim %71, dims = [] : (tensor<f64>) -> tensor<10xf64>
    %c_15 = stablehlo.constant dense<0> : tensor<i64>
    %73 = stablehlo.compare EQ, %arg60, %c_15, SIGNED : (tensor<i64>, tensor<i64>) -> tensor<i1>
    %cst_16 = stablehlo.constant dense<0x7FF0000000000000> : tensor<f64>
    %74 = stablehlo.reduce(%arg62 init: %cst_16) applies stablehlo.minimum across dimensions = [0] : (tensor<10xf64>, tensor<f64>) -> tensor<f64>
    %75 = call @_where_18(%73, %arg62, %74) : (tensor<i1>, tensor<10xf64>, tensor<f64>) -> tensor<10xf64>
    %76 = stablehlo.subtract %75, %35 : tensor<10xf64>
    %77 = stablehlo.broadcast_in_dim %43, dims = [] : (tensor<f64>) -> tensor<10xf64>
    %78 = stablehlo.subtract %77, %35 : tensor<10xf64>
    %c_17 = stablehlo.constant dense<0> : tensor<i32>
    %79 = stablehlo.broadcast_in_dim %c_17, dims = [] : (tensor<i32>) -> tensor<10xi32>
    %80 = stablehlo.compare LT, %arg18, %79, SIGNED : (tensor<10xi32>, tensor<10xi32>) -> tensor<10xi1>
    %c_18 = stablehlo.constant dense<10> : tensor<i32>
    %81 = stablehlo.broadcast_in_dim %c_18, dims = [] : (tensor<i32>) -> tensor<10xi32>
    %82 = stablehlo.add %arg18, %81 : tensor<10xi32>
    %83 = stablehlo.select %80, %82, %arg18 : tensor<10xi1>, tensor<10xi32>
    %84 = stablehlo.broadcast_in_dim %83, dims = [0] : (tensor<10xi32>) -> tensor<10x1xi32>
    %85 = "stablehlo.gather"(%3#0, %84) <{dimension_numbers = #stablehlo.gather<offset_dims = [0], collapsed_slice_dims = [1], start_index_map = [1], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 10, 1>}> : (tensor<10x10xf64>, tensor<10x1xi32>) -> tensor<10x10xf64>
    %86 = stablehlo.broadcast_in_dim %arg19, dims = [1] : (tensor<10xf64>) -> tensor<1x10xf64>
    %87 = stablehlo.broadcast_in_dim %86, dims = [0, 1] : (tensor<1x10xf64>) -> tensor<10x10xf64>
    %88 = stablehlo.multiply %85, %87 : tensor<10x10xf64>
    %cst_19 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %89 = stablehlo.broadcast_in_dim %cst_19, dims = [] : (tensor<f64>) -> tensor<10x1xf64>
    %90 = stablehlo.concatenate %88, %89, dim = 1 : (tensor<10x10xf64>, tensor<10x1xf64>) -> tensor<10x11xf64>
    %c_20 = stablehlo.constant dense<0> : tensor<i32>
    %91 = stablehlo.broadcast_in_dim %c_20, dims = [] : (tensor<i32>) -> tensor<76xi32>
    %92 = stablehlo.compare LT, %arg20, %91, SIGNED : (tensor<76xi32>, tensor<76xi32>) -> tensor<76xi1>
    %c_21 = stablehlo.constant dense<11> : tensor<i32>
    %93 = stablehlo.broadcast_in_dim %c_21, dims = [] : (tensor<i32>) -> tensor<76xi32>
    %94 = stablehlo.add %arg20, %93 : tensor<76xi32>
    %95 = stablehlo.select %92, %94, %arg20 : tensor<76xi1>, tensor<76xi32>
    %96 = stablehlo.broadcast_in_dim %95, dims = [0] : (tensor<76xi32>) -> tensor<76x1xi32>
    %97 = "stablehlo.gather"(%90, %96) <{dimension_numbers = #stablehlo.gather<offset_dims = [0], collapsed_slice_dims = [1], start_index_map = [1], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 10, 1>}> : (tensor<10x11xf64>, tensor<76x1xi32>) -> tensor<10x76xf64>
    %98 = stablehlo.broadcast_in_dim %97, dims = [0, 2] : (tensor<10x76xf64>) -> tensor<10x1x76xf64>
    %99 = stablehlo.broadcast_in_dim %arg21, dims = [2] : (tensor<76xf64>) -> tensor<1x1x76xf64>
    %100 = stablehlo.broadcast_in_dim %99, dims = [0, 1, 2] : (tensor<1x1x76xf64>) -> tensor<10x1x76xf64>
    %101 = stablehlo.add %100, %98 : tensor<10x1x76xf64>
    %cst_22 = stablehlo.constant dense<0.69999999999999996> : tensor<f64>
    %102 = stablehlo.broadcast_in_dim %cst_22, dims = [] : (tensor<f64>) -> tensor<10xf64>
    %103 = stablehlo.multiply %102, %62 : tensor<10xf64>
    %104 = stablehlo.broadcast_in_dim %101, dims = [0, 2, 3] : (tensor<10x1x76xf64>) -> tensor<10x1x1x76xf64>
    %105 = stablehlo.broadcast_in_dim %3#1, dims = [0, 2, 3] : (tensor<10x1x1280xf64>) -> tensor<10x1x1x1280xf64>
    %106 = stablehlo.broadcast_in_dim %103, dims = [0] : (tensor<10xf64>) -> tensor<10x1xf64>
    %107 = stablehlo.broadcast_in_dim %24, dims = [0] : (tensor<10xi1>) -> tensor<10x1xi1>
    %108 = stablehlo.broadcast_in_dim %76, dims = [0] : (tensor<10xf64>) -> tensor<10x1xf64>
    %109 = stablehlo.broadcast_in_dim %78, dims = [0] : (tensor<10xf64>) -> tensor<10x1xf64>
    %110 = stablehlo.broadcast_in_dim %72, dims = [0] : (tensor<10xf64>) -> tensor<10x1xf64>
    %111 = stablehlo.reshape %104 : (tensor<10x1x1x76xf64>) -> tensor<10x1x76xf64>
    %112 = stablehlo.reshape %105 : (tensor<10x1x1x1280xf64>) -> tensor<10x1x1280xf64>
    %113 = stablehlo.reshape %106 : (tensor<10x1xf64>) -> tensor<10xf64>
    %114 = stablehlo.reshape %107 : (tensor<10x1xi1>) -> tensor<10xi1>
    %115 = stablehlo.reshape %108 : (tensor<10x1xf64>) -> tensor<10xf64>
    %116 = stablehlo.reshape %109 : (tensor<10x1xf64>) -> tensor<10xf64>
    %117 = stablehlo.reshape %110 : (tensor<10x1xf64>) -> tensor<10xf64>
    %118:45 = stablehlo.optimization_barrier %arg22, %arg23, %arg21, %arg24, %arg25, %arg26, %arg20, %arg27, %arg28, %arg29, %arg30, %arg31, %arg32, %arg33, %arg34, %arg35, %arg36, %arg37, %arg38, %arg39, %arg40, %arg41, %arg42, %arg43, %arg44, %arg45, %arg46, %arg47, %arg48, %arg49, %arg50, %arg51, %arg52, %arg53, %arg54, %arg55, %arg56, %arg57, %111, %112, %113, %114, %115, %116, %117 : tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1xf64>, tensor<76xi32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<1280xui32>, tensor<ui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<76xui32>, tensor<ui32>, tensor<1280xui32>, tensor<ui32>, tensor<76xui32>, tensor<ui32>, tensor<76xf32>, tensor<1x1280xf64>, tensor<1x76xf64>, tensor<1xf64>, tensor<1x528xf64>, tensor<76xui32>, tensor<ui32>, tensor<78xui32>, tensor<79xui32>, tensor<86x8xui32>, tensor<39xui32>, tensor<40xui32>, tensor<49x8xui32>, tensor<2xui32>, tensor<1x24xui32>, tensor<2xui32>, tensor<528xui32>, tensor<10x1x76xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<10xi1>, tensor<10xf64>, tensor<10xf64>, tensor<10xf64>
    %119:52 = call @xla_metadata_call(%118#0, %118#1, %118#2, %118#3, %118#4, %118#5, %118#6, %118#7, %118#8, %118#9, %118#10, %118#11, %118#12, %118#13, %118#14, %118#15, %118#16, %118#17, %118#18, %118#19, %118#20, %118#21, %118#22, %118#23, %118#24, %118#25, %118#26, %118#27, %118#28, %118#29, %118#30, %118#31, %118#32, %118#33, %118#34, %118#35, %118#36, %118#37, %118#38, %118#39, %118#40, %118#41, %118#42, %118#43, %118#44) {mhlo.frontend_attributes = {inlineable = "false", xla_cpu_small_call = "true"}} : (tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1xf64>, tensor<76xi32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<1280xui32>, tensor<ui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<76xui32>, tensor<ui32>, tensor<1280xui32>, tensor<ui32>, tensor<76xui32>, tensor<ui32>, tensor<76xf32>, tensor<1x1280xf64>, tensor<1x76xf64>, tensor<1xf64>, tensor<1x528xf64>, tensor<76xui32>, tensor<ui32>, tensor<78xui32>, tensor<79xui32>, tensor<86x8xui32>, tensor<39xui32>, tensor<40xui32>, tensor<49x8xui32>, tensor<2xui32>, tensor<1x24xui32>, tensor<2xui32>, tensor<528xui32>, tensor<10x1x76xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<10xi1>, tensor<10xf64>, tensor<10xf64>, tensor<10xf64>) -> (tensor<10x1x1280xf64>, tensor<10x1x76xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xi1>, tensor<10xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xi32>, tensor<1x1xui32>, tensor<1x1xf32>, tensor<1xui32>, tensor<1xui32>, tensor<ui32>, tensor<1x1xui32>, tensor<1x1xf32>, tensor<1xui32>, tensor<1xui32>, tensor<ui32>, tensor<1xui32>, tensor<ui32>, tensor<1xui32>, tensor<ui32>, tensor<1xf32>, tensor<1x1xf64>, tensor<1x1xf64>, tensor<1xf64>, tensor<1x1xf64>, tensor<1xui32>, tensor<ui32>, tensor<1xui32>, tensor<1xui32>, tensor<1x1xui32>, tensor<1xui32>, tensor<1xui32>, tensor<1x1xui32>, tensor<1xui32>, tensor<1x1xui32>, tensor<1xui32>, tensor<1xui32>, tensor<1x1x1xf64>, tensor<1x1x1xf64>, tensor<1xf64>, tensor<1xi1>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>)
    %120:52 = stablehlo.optimization_barrier %119#0, %119#1, %119#2, %119#3, %119#4, %119#5, %119#6, %119#7, %119#8, %119#9, %119#10, %119#11, %119#12, %119#13, %119#14, %119#15, %119#16, %119#17, %119#18, %119#19, %119#20, %119#21, %119#22, %119#23, %119#24, %119#25, %119#26, %119#27, %119#28, %119#29, %119#30, %119#31, %119#32, %119#33, %119#34, %119#35, %119#36, %119#37, %119#38, %119#39, %119#40, %119#41, %119#42, %119#43, %119#44, %119#45, %119#46, %119#47, %119#48, %119#49, %119#50, %119#51 : tensor<10x1x1280xf64>, tensor<10x1x76xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xi1>, tensor<10xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xi32>, tensor<1x1xui32>, tensor<1x1xf32>, tensor<1xui32>, tensor<1xui32>, tensor<ui32>, tensor<1x1xui32>, tensor<1x1xf32>, tensor<1xui32>, tensor<1xui32>, tensor<ui32>, tensor<1xui32>, tensor<ui32>, tensor<1xui32>, tensor<ui32>, tensor<1xf32>, tensor<1x1xf64>, tensor<1x1xf64>, tensor<1xf64>, tensor<1x1xf64>, tensor<1xui32>, tensor<ui32>, tensor<1xui32>, tensor<1xui32>, tensor<1x1xui32>, tensor<1xui32>, tensor<1xui32>, tensor<1x1xui32>, tensor<1xui32>, tensor<1x1xui32>, tensor<1xui32>, tensor<1xui32>, tensor<1x1x1xf64>, tensor<1x1x1xf64>, tensor<1xf64>, tensor<1xi1>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>
    %121 = stablehlo.reshape %120#0 : (tensor<10x1x1280xf64>) -> tensor<10x1x1x1280xf64>
    %122 = stablehlo.reshape %120#1 : (tensor<10x1x76xf64>) -> tensor<10x1x1x76xf64>
    %123 = stablehlo.reshape %120#2 : (tensor<10xf64>) -> tensor<10x1xf64>
    %124 = stablehlo.reshape %120#3 : (tensor<10xf64>) -> tensor<10x1xf64>
    %125 = stablehlo.reshape %120#4 : (tensor<10xf64>) -> tensor<10x1xf64>
    %126 = stablehlo.reshape %120#5 : (tensor<10xi1>) -> tensor<10x1xi1>
    %127 = stablehlo.reshape %120#6 : (tensor<10xf64>) -> tensor<10x1xf64>
    %128 = stablehlo.reshape %121 : (tensor<10x1x1x1280xf64>) -> tensor<10x1x1280xf64>
    %129 = stablehlo.reshape %122 : (tensor<10x1x1x76xf64>) -> tensor<10x1x76xf64>
    %130 = stablehlo.reshape %123 : (tensor<10x1xf64>) -> tensor<10xf64>
    %131 = stablehlo.reshape %124 : (tensor<10x1xf64>) -> tensor<10xf64>
    %132 = stablehlo.reshape %125 : (tensor<10x1xf64>) -> tensor<10xf64>
    %133 = stablehlo.reshape %126 : (tensor<10x1xi1>) -> tensor<10xi1>
    %134 = stablehlo.reshape %127 : (tensor<10x1xf64>) -> tensor<10xf64>
    %135 = stablehlo.subtract %130, %78 : tensor<10xf64>
    %cst_23 = stablehlo.constant dense<3.000000e-01> : tensor<f64>
    %136 = stablehlo.broadcast_in_dim %cst_23, dims = [] : (tensor<f64>) -> tensor<10xf64>
    %137 = stablehlo.multiply %136, %135 : tensor<10xf64>
    %138 = stablehlo.maximum %137, %72 : tensor<10xf64>
    %139 = stablehlo.subtract %130, %76 : tensor<10xf64>
    %140 = stablehlo.maximum %139, %138 : tensor<10xf64>
    %141 = stablehlo.divide %140, %130 : tensor<10xf64>
    %cst_24 = stablehlo.constant dense<5.000000e-03> : tensor<f64>
    %142 = stablehlo.broadcast_in_dim %cst_24, dims = [] : (tensor<f64>) -> tensor<10xf64>
    %143 = stablehlo.multiply %142, %141 : tensor<10xf64>
    %144 = stablehlo.maximum %134, %143 : tensor<10xf64>
    %cst_25 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %145 = stablehlo.broadcast_in_dim %cst_25, dims = [] : (tensor<f64>) -> tensor<10xf64>
    %146 = stablehlo.compare GT, %134, %145, FLOAT : (tensor<10xf64>, tensor<10xf64>) -> tensor<10xi1>
    %147 = stablehlo.convert %146 : (tensor<10xi1>) -> tensor<10xf64>
    %148 = stablehlo.multiply %144, %147 : tensor<10xf64>
    %149 = stablehlo.compare LE, %130, %78, FLOAT : (tensor<10xf64>, tensor<10xf64>) -> tensor<10xi1>
    %cst_26 = stablehlo.constant dense<1.000000e-04> : tensor<f64>
    %150 = stablehlo.broadcast_in_dim %cst_26, dims = [] : (tensor<f64>) -> tensor<10xf64>
    %151 = stablehlo.minimum %148, %150 : tensor<10xf64>
    %152 = call @_where_74(%149, %151, %148) : (tensor<10xi1>, tensor<10xf64>, tensor<10xf64>) -> tensor<10xf64>
    %153 = call @fmax(%62, %152) : (tensor<10xf64>, tensor<10xf64>) -> tensor<10xf64>
    %154 = stablehlo.compare LE, %131, %153, FLOAT : (tensor<10xf64>, tensor<10xf64>) -> tensor<10xi1>
    %c_27 = stablehlo.constant dense<3> : tensor<i64>
    %c_28 = stablehlo.constant dense<2> : tensor<i64>
    %155 = call @_where_75(%154, %c_27, %c_28) : (tensor<10xi1>, tensor<i64>, tensor<i64>) -> tensor<10xi64>
    %156 = stablehlo.convert %11 : (tensor<10xi1>) -> tensor<10xi64>
    %c_29 = stablehlo.constant dense<1> : tensor<i64>
    %157 = stablehlo.broadcast_in_dim %c_29, dims = [] : (tensor<i64>) -> tensor<10xi64>
    %158 = stablehlo.multiply %157, %156 : tensor<10xi64>
    %159 = call @_where_76(%24, %155, %158) : (tensor<10xi1>, tensor<10xi64>, tensor<10xi64>) -> tensor<10xi64>
    %160 = stablehlo.add %130, %35 : tensor<10xf64>
    %161 = stablehlo.convert %159 : (tensor<10xi64>) -> tensor<10xi8>
    %162 = stablehlo.not %5 : tensor<i1>
    %163 = stablehlo.broadcast_in_dim %162, dims = [] : (tensor<i1>) -> tensor<10xi1>
    %164 = stablehlo.or %7, %163 : tensor<10xi1>
    %165 = call @_where_77(%164, %arg71, %161) : (tensor<10xi1>, tensor<10xi8>, tensor<10xi8>) -> tensor<10xi8>
    %166 = stablehlo.broadcast_in_dim %164, dims = [0] : (tensor<10xi1>) -> tensor<10x1xi1>
    %167 = call @_where_78(%166, %arg72, %3#0) : (tensor<10x1xi1>, tensor<10x10xf64>, tensor<10x10xf64>) -> tensor<10x10xf64>
    %168 = call @_where_74(%164, %arg73, %160) : (tensor<10xi1>, tensor<10xf64>, tensor<10xf64>) -> tensor<10xf64>
    %169 = stablehlo.broadcast_in_dim %164, dims = [0] : (tensor<10xi1>) -> tensor<10x1x1xi1>
    %170 = call @_where_79(%169, %arg74, %128) : (tensor<10x1x1xi1>, tensor<10x1x1280xf64>, tensor<10x1x1280xf64>) -> tensor<10x1x1280xf64>
    %171 = call @_where_74(%164, %arg75, %131) : (tensor<10xi1>, tensor<10xf64>, tensor<10xf64>) -> tensor<10xf64>
    %c_30 = stablehlo.constant dense<1> : tensor<i8>
    %172 = stablehlo.broadcast_in_dim %c_30, dims = [] : (tensor<i8>) -> tensor<10xi8>
    %173 = stablehlo.compare EQ, %165, %172, SIGNED : (tensor<10xi8>, tensor<10xi8>) -> tensor<10xi1>
    %c_31 = stablehlo.constant dense<2> : tensor<i8>
    %174 = stablehlo.broadcast_in_dim %c_31, dims = [] : (tensor<i8>) -> tensor<10xi8>
    %175 = stablehlo.compare EQ, %165, %174, SIGNED : (tensor<10xi8>, tensor<10xi8>) -> tensor<10xi1>
    %176 = stablehlo.or %173, %175 : tensor<10xi1>
    %c_32 = stablehlo.constant dense<false> : tensor<i1>
    %177 = stablehlo.reduce(%176 init: %c_32) applies stablehlo.or across dimensions = [0] : (tensor<10xi1>, tensor<i1>) -> tensor<i1>
    %178 = stablehlo.not %177 : tensor<i1>
    %179 = stablehlo.and %5, %178 : tensor<i1>
    %c_33 = stablehlo.constant dense<1> : tensor<i64>
    %180 = stablehlo.add %arg60, %c_33 : tensor<i64>
    %c_34 = stablehlo.constant dense<2> : tensor<i64>
    %181 = call @remainder_80(%180, %c_34) : (tensor<i64>, tensor<i64>) -> tensor<i64>
    %182 = call @_where_82(%179, %181, %arg70) : (tensor<i1>, tensor<i64>, tensor<i32>) -> tensor<i32>
    %c_35 = stablehlo.constant dense<0> : tensor<i64>
    %183 = call @_where_83(%179, %c_35, %165) : (tensor<i1>, tensor<i64>, tensor<10xi8>) -> tensor<10xi8>
    %c_36 = stablehlo.constant dense<2> : tensor<i64>
    %184 = call @_where_84(%179, %arg60, %c_36) : (tensor<i1>, tensor<i64>, tensor<i64>) -> tensor<i64>
    %185 = stablehlo.convert %184 : (tensor<i64>) -> tensor<i32>
    %c_37 = stablehlo.constant dense<0> : tensor<i32>
    %c_38 = stablehlo.constant dense<2> : tensor<i32>
    %186 = stablehlo.clamp %c_37, %185, %c_38 : tensor<i32>
    %187:9 = "stablehlo.case"(%186) ({
      %188 = stablehlo.slice %167 [10:10, 0:10] : (tensor<10x10xf64>) -> tensor<0x10xf64>
      %189 = stablehlo.slice %168 [10:10] : (tensor<10xf64>) -> tensor<0xf64>
      %190 = stablehlo.slice %170 [10:10, 0:1, 0:1280] : (tensor<10x1x1280xf64>) -> tensor<0x1x1280xf64>
      %191 = stablehlo.slice %171 [10:10] : (tensor<10xf64>) -> tensor<0xf64>
      %192 = stablehlo.slice %arg1 [1:2, 0:2] : (tensor<6x2xui32>) -> tensor<1x2xui32>
      %193 = stablehlo.reshape %192 : (tensor<1x2xui32>) -> tensor<2xui32>
      %194 = stablehlo.compare NE, %168, %168, FLOAT : (tensor<10xf64>, tensor<10xf64>) -> tensor<10xi1>
      %195 = stablehlo.not %194 : tensor<10xi1>
      %196 = stablehlo.and %3#3, %195 : tensor<10xi1>
      %cst_39 = stablehlo.constant dense<0x7FF0000000000000> : tensor<f64>
      %197 = func.call @_where_85(%196, %168, %cst_39) : (tensor<10xi1>, tensor<10xf64>, tensor<f64>) -> tensor<10xf64>
      %198 = stablehlo.compare LE, %197, %arg62, FLOAT : (tensor<10xf64>, tensor<10xf64>) -> tensor<10xi1>
      %199 = stablehlo.broadcast_in_dim %198, dims = [0] : (tensor<10xi1>) -> tensor<10x1xi1>
      %200 = func.call @_where_78(%199, %167, %arg61) : (tensor<10x1xi1>, tensor<10x10xf64>, tensor<10x10xf64>) -> tensor<10x10xf64>
      %201 = func.call @_where_74(%198, %197, %arg62) : (tensor<10xi1>, tensor<10xf64>, tensor<10xf64>) -> tensor<10xf64>
      %202 = stablehlo.broadcast_in_dim %198, dims = [0] : (tensor<10xi1>) -> tensor<10x1x1xi1>
      %203 = func.call @_where_79(%202, %170, %arg63) : (tensor<10x1x1xi1>, tensor<10x1x1280xf64>, tensor<10x1x1280xf64>) -> tensor<10x1x1280xf64>
      %204 = func.call @_where_74(%198, %171, %arg64) : (tensor<10xi1>, tensor<10xf64>, tensor<10xf64>) -> tensor<10xf64>
      %205 = stablehlo.subtract %arg6, %arg5 : tensor<10xf64>
      %cst_40 = stablehlo.constant dense<2.000000e+00> : tensor<f64>
      %206 = stablehlo.broadcast_in_dim %cst_40, dims = [] : (tensor<f64>) -> tensor<10xf64>
      %207 = stablehlo.divide %205, %206 : tensor<10xf64>
      %cst_41 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %cst_42 = stablehlo.constant dense<1.000000e+00> : tensor<f64>
      %208 = func.call @_uniform_86(%193, %cst_41, %cst_42) : (tensor<2xui32>, tensor<f64>, tensor<f64>) -> tensor<10xf64>
      %209 = stablehlo.convert %arg65 : (tensor<i32>) -> tensor<f64>
      %210 = stablehlo.power %arg58, %209 : tensor<f64>
      %211 = stablehlo.broadcast_in_dim %arg59, dims = [] : (tensor<f64>) -> tensor<10xf64>
      %212 = stablehlo.subtract %207, %211 : tensor<10xf64>
      %213 = stablehlo.multiply %208, %212 : tensor<10xf64>
      %214 = stablehlo.broadcast_in_dim %arg59, dims = [] : (tensor<f64>) -> tensor<10xf64>
      %215 = stablehlo.add %214, %213 : tensor<10xf64>
      %216 = stablehlo.broadcast_in_dim %210, dims = [] : (tensor<f64>) -> tensor<10xf64>
      %217 = stablehlo.multiply %216, %215 : tensor<10xf64>
      %218 = stablehlo.convert %3#3 : (tensor<10xi1>) -> tensor<10xi32>
      %c_43 = stablehlo.constant dense<0> : tensor<i32>
      %219 = stablehlo.reduce(%218 init: %c_43) applies stablehlo.add across dimensions = [0] : (tensor<10xi32>, tensor<i32>) -> tensor<i32>
      %220 = stablehlo.add %arg66, %219 : tensor<i32>
      %c_44 = stablehlo.constant dense<true> : tensor<i1>
      stablehlo.return %200, %201, %203, %204, %arg65, %220, %arg67, %217, %c_44 : tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<i32>, tensor<i32>, tensor<i1>, tensor<10xf64>, tensor<i1>
    }, {
      %188 = stablehlo.slice %3#3 [0:1] : (tensor<10xi1>) -> tensor<1xi1>
      %189 = stablehlo.slice %167 [0:1, 0:10] : (tensor<10x10xf64>) -> tensor<1x10xf64>
      %190 = stablehlo.slice %168 [0:1] : (tensor<10xf64>) -> tensor<1xf64>
      %191 = stablehlo.slice %170 [0:1, 0:1, 0:1280] : (tensor<10x1x1280xf64>) -> tensor<1x1x1280xf64>
      %192 = stablehlo.slice %171 [0:1] : (tensor<10xf64>) -> tensor<1xf64>
      %193 = stablehlo.slice %167 [1:10, 0:10] : (tensor<10x10xf64>) -> tensor<9x10xf64>
      %194 = stablehlo.slice %168 [1:10] : (tensor<10xf64>) -> tensor<9xf64>
      %195 = stablehlo.slice %170 [1:10, 0:1, 0:1280] : (tensor<10x1x1280xf64>) -> tensor<9x1x1280xf64>
      %196 = stablehlo.slice %171 [1:10] : (tensor<10xf64>) -> tensor<9xf64>
      %197 = stablehlo.slice %arg1 [3:4, 0:2] : (tensor<6x2xui32>) -> tensor<1x2xui32>
      %198 = stablehlo.reshape %197 : (tensor<1x2xui32>) -> tensor<2xui32>
      %199 = stablehlo.compare NE, %190, %190, FLOAT : (tensor<1xf64>, tensor<1xf64>) -> tensor<1xi1>
      %200 = stablehlo.not %199 : tensor<1xi1>
      %201 = stablehlo.and %188, %200 : tensor<1xi1>
      %cst_39 = stablehlo.constant dense<0x7FF0000000000000> : tensor<f64>
      %202 = func.call @_where_89(%201, %190, %cst_39) : (tensor<1xi1>, tensor<1xf64>, tensor<f64>) -> tensor<1xf64>
      %203 = func.call @argmin(%arg62) : (tensor<10xf64>) -> tensor<i64>
      %204 = stablehlo.reshape %189 : (tensor<1x10xf64>) -> tensor<10xf64>
      %205 = stablehlo.reshape %202 : (tensor<1xf64>) -> tensor<f64>
      %206 = stablehlo.reshape %191 : (tensor<1x1x1280xf64>) -> tensor<1x1280xf64>
      %207 = stablehlo.reshape %192 : (tensor<1xf64>) -> tensor<f64>
      %c_40 = stablehlo.constant dense<0> : tensor<i64>
      %208 = stablehlo.compare LT, %203, %c_40, SIGNED : (tensor<i64>, tensor<i64>) -> tensor<i1>
      %c_41 = stablehlo.constant dense<10> : tensor<i64>
      %209 = stablehlo.add %203, %c_41 : tensor<i64>
      %210 = stablehlo.select %208, %209, %203 : tensor<i1>, tensor<i64>
      %211 = stablehlo.dynamic_slice %arg62, %210, sizes = [1] : (tensor<10xf64>, tensor<i64>) -> tensor<1xf64>
      %212 = stablehlo.reshape %211 : (tensor<1xf64>) -> tensor<f64>
      %213 = stablehlo.compare LT, %205, %212, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
      %214 = stablehlo.iota dim = 0 : tensor<10xi64>
      %215 = stablehlo.broadcast_in_dim %203, dims = [] : (tensor<i64>) -> tensor<10xi64>
      %216 = stablehlo.compare EQ, %214, %215, SIGNED : (tensor<10xi64>, tensor<10xi64>) -> tensor<10xi1>
      %217 = stablehlo.broadcast_in_dim %213, dims = [] : (tensor<i1>) -> tensor<10xi1>
      %218 = stablehlo.and %216, %217 : tensor<10xi1>
      %219 = stablehlo.broadcast_in_dim %218, dims = [0] : (tensor<10xi1>) -> tensor<10x1xi1>
      %220 = func.call @_where_90(%219, %204, %arg61) : (tensor<10x1xi1>, tensor<10xf64>, tensor<10x10xf64>) -> tensor<10x10xf64>
      %221 = func.call @_where_91(%218, %205, %arg62) : (tensor<10xi1>, tensor<f64>, tensor<10xf64>) -> tensor<10xf64>
      %222 = stablehlo.broadcast_in_dim %218, dims = [0] : (tensor<10xi1>) -> tensor<10x1x1xi1>
      %223 = func.call @_where_92(%222, %206, %arg63) : (tensor<10x1x1xi1>, tensor<1x1280xf64>, tensor<10x1x1280xf64>) -> tensor<10x1x1280xf64>
      %224 = func.call @_where_91(%218, %207, %arg64) : (tensor<10xi1>, tensor<f64>, tensor<10xf64>) -> tensor<10xf64>
      %225 = stablehlo.not %213 : tensor<i1>
      %226 = stablehlo.convert %188 : (tensor<1xi1>) -> tensor<1xi32>
      %c_42 = stablehlo.constant dense<0> : tensor<i32>
      %227 = stablehlo.reduce(%226 init: %c_42) applies stablehlo.add across dimensions = [0] : (tensor<1xi32>, tensor<i32>) -> tensor<i32>
      %228 = stablehlo.add %arg66, %227 : tensor<i32>
      %229 = stablehlo.slice %arg1 [4:5, 0:2] : (tensor<6x2xui32>) -> tensor<1x2xui32>
      %230 = stablehlo.reshape %229 : (tensor<1x2xui32>) -> tensor<2xui32>
      %231 = func.call @argmin(%221) : (tensor<10xf64>) -> tensor<i64>
      %232 = stablehlo.broadcast_in_dim %231, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %c_43 = stablehlo.constant dense<0> : tensor<i64>
      %233 = stablehlo.broadcast_in_dim %c_43, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %234 = stablehlo.compare LT, %232, %233, SIGNED : (tensor<1xi64>, tensor<1xi64>) -> tensor<1xi1>
      %c_44 = stablehlo.constant dense<10> : tensor<i64>
      %235 = stablehlo.broadcast_in_dim %c_44, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %236 = stablehlo.add %232, %235 : tensor<1xi64>
      %237 = stablehlo.select %234, %236, %232 : tensor<1xi1>, tensor<1xi64>
      %238 = stablehlo.convert %237 : (tensor<1xi64>) -> tensor<1xi32>
      %239 = stablehlo.broadcast_in_dim %238, dims = [0] : (tensor<1xi32>) -> tensor<1x1xi32>
      %240 = "stablehlo.gather"(%220, %239) <{dimension_numbers = #stablehlo.gather<offset_dims = [1], collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1, 10>}> : (tensor<10x10xf64>, tensor<1x1xi32>) -> tensor<1x10xf64>
      %c_45 = stablehlo.constant dense<0> : tensor<i64>
      %241 = stablehlo.broadcast_in_dim %c_45, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %242 = stablehlo.compare LT, %232, %241, SIGNED : (tensor<1xi64>, tensor<1xi64>) -> tensor<1xi1>
      %c_46 = stablehlo.constant dense<10> : tensor<i64>
      %243 = stablehlo.broadcast_in_dim %c_46, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %244 = stablehlo.add %232, %243 : tensor<1xi64>
      %245 = stablehlo.select %242, %244, %232 : tensor<1xi1>, tensor<1xi64>
      %246 = stablehlo.convert %245 : (tensor<1xi64>) -> tensor<1xi32>
      %247 = stablehlo.broadcast_in_dim %246, dims = [0] : (tensor<1xi32>) -> tensor<1x1xi32>
      %248 = "stablehlo.gather"(%221, %247) <{dimension_numbers = #stablehlo.gather<collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1>}> : (tensor<10xf64>, tensor<1x1xi32>) -> tensor<1xf64>
      %c_47 = stablehlo.constant dense<0> : tensor<i64>
      %249 = stablehlo.broadcast_in_dim %c_47, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %250 = stablehlo.compare LT, %232, %249, SIGNED : (tensor<1xi64>, tensor<1xi64>) -> tensor<1xi1>
      %c_48 = stablehlo.constant dense<10> : tensor<i64>
      %251 = stablehlo.broadcast_in_dim %c_48, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %252 = stablehlo.add %232, %251 : tensor<1xi64>
      %253 = stablehlo.select %250, %252, %232 : tensor<1xi1>, tensor<1xi64>
      %254 = stablehlo.convert %253 : (tensor<1xi64>) -> tensor<1xi32>
      %255 = stablehlo.broadcast_in_dim %254, dims = [0] : (tensor<1xi32>) -> tensor<1x1xi32>
      %256 = "stablehlo.gather"(%223, %255) <{dimension_numbers = #stablehlo.gather<offset_dims = [1, 2], collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1, 1, 1280>}> : (tensor<10x1x1280xf64>, tensor<1x1xi32>) -> tensor<1x1x1280xf64>
      %c_49 = stablehlo.constant dense<0> : tensor<i64>
      %257 = stablehlo.broadcast_in_dim %c_49, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %258 = stablehlo.compare LT, %232, %257, SIGNED : (tensor<1xi64>, tensor<1xi64>) -> tensor<1xi1>
      %c_50 = stablehlo.constant dense<10> : tensor<i64>
      %259 = stablehlo.broadcast_in_dim %c_50, dims = [] : (tensor<i64>) -> tensor<1xi64>
      %260 = stablehlo.add %232, %259 : tensor<1xi64>
      %261 = stablehlo.select %258, %260, %232 : tensor<1xi1>, tensor<1xi64>
      %262 = stablehlo.convert %261 : (tensor<1xi64>) -> tensor<1xi32>
      %263 = stablehlo.broadcast_in_dim %262, dims = [0] : (tensor<1xi32>) -> tensor<1x1xi32>
      %264 = "stablehlo.gather"(%224, %263) <{dimension_numbers = #stablehlo.gather<collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1>}> : (tensor<10xf64>, tensor<1x1xi32>) -> tensor<1xf64>
      %265 = stablehlo.negate %arg68 : tensor<10xf64>
      %266 = stablehlo.broadcast_in_dim %265, dims = [1] : (tensor<10xf64>) -> tensor<1x10xf64>
      %267 = stablehlo.add %240, %266 : tensor<1x10xf64>
      %268 = func.call @clip_12(%267, %arg5, %arg6) : (tensor<1x10xf64>, tensor<10xf64>, tensor<10xf64>) -> tensor<1x10xf64>
      %269 = stablehlo.broadcast_in_dim %225, dims = [] : (tensor<i1>) -> tensor<1xi1>
      %c_51 = stablehlo.constant dense<0> : tensor<i32>
      %270 = stablehlo.compare GE, %arg65, %c_51, SIGNED : (tensor<i32>, tensor<i32>) -> tensor<i1>
      %271 = stablehlo.broadcast_in_dim %270, dims = [] : (tensor<i1>) -> tensor<1xi1>
      %272 = stablehlo.and %269, %271 : tensor<1xi1>
      %273 = stablehlo.slice %193 [0:1, 0:10] : (tensor<9x10xf64>) -> tensor<1x10xf64>
      %274 = stablehlo.slice %194 [0:1] : (tensor<9xf64>) -> tensor<1xf64>
      %275 = stablehlo.slice %195 [0:1, 0:1, 0:1280] : (tensor<9x1x1280xf64>) -> tensor<1x1x1280xf64>
      %276 = stablehlo.slice %196 [0:1] : (tensor<9xf64>) -> tensor<1xf64>
      %277 = stablehlo.slice %193 [1:9, 0:10] : (tensor<9x10xf64>) -> tensor<8x10xf64>
      %278 = stablehlo.slice %194 [1:9] : (tensor<9xf64>) -> tensor<8xf64>
      %279 = stablehlo.slice %195 [1:9, 0:1, 0:1280] : (tensor<9x1x1280xf64>) -> tensor<8x1x1280xf64>
      %280 = stablehlo.slice %196 [1:9] : (tensor<9xf64>) -> tensor<8xf64>
      %281 = stablehlo.slice %arg1 [5:6, 0:2] : (tensor<6x2xui32>) -> tensor<1x2xui32>
      %282 = stablehlo.reshape %281 : (tensor<1x2xui32>) -> tensor<2xui32>
      %283 = stablehlo.compare NE, %274, %274, FLOAT : (tensor<1xf64>, tensor<1xf64>) -> tensor<1xi1>
      %284 = stablehlo.not %283 : tensor<1xi1>
      %285 = stablehlo.and %272, %284 : tensor<1xi1>
      %cst_52 = stablehlo.constant dense<0x7FF0000000000000> : tensor<f64>
      %286 = func.call @_where_89(%285, %274, %cst_52) : (tensor<1xi1>, tensor<1xf64>, tensor<f64>) -> tensor<1xf64>
      %287 = func.call @argmin(%221) : (tensor<10xf64>) -> tensor<i64>
      %288 = stablehlo.reshape %273 : (tensor<1x10xf64>) -> tensor<10xf64>
      %289 = stablehlo.reshape %286 : (tensor<1xf64>) -> tensor<f64>
      %290 = stablehlo.reshape %275 : (tensor<1x1x1280xf64>) -> tensor<1x1280xf64>
      %291 = stablehlo.reshape %276 : (tensor<1xf64>) -> tensor<f64>
      %c_53 = stablehlo.constant dense<0> : tensor<i64>
      %292 = stablehlo.compare LT, %287, %c_53, SIGNED : (tensor<i64>, tensor<i64>) -> tensor<i1>
      %c_54 = stablehlo.constant dense<10> : tensor<i64>
      %293 = stablehlo.add %287, %c_54 : tensor<i64>
      %294 = stablehlo.select %292, %293, %287 : tensor<i1>, tensor<i64>
      %295 = stablehlo.dynamic_slice %221, %294, sizes = [1] : (tensor<10xf64>, tensor<i64>) -> tensor<1xf64>
      %296 = stablehlo.reshape %295 : (tensor<1xf64>) -> tensor<f64>
      %297 = stablehlo.compare LT, %289, %296, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
      %298 = stablehlo.iota dim = 0 : tensor<10xi64>
      %299 = stablehlo.broadcast_in_dim %287, dims = [] : (tensor<i64>) -> tensor<10xi64>
      %300 = stablehlo.compare EQ, %298, %299, SIGNED : (tensor<10xi64>, tensor<10xi64>) -> tensor<10xi1>
      %301 = stablehlo.broadcast_in_dim %297, dims = [] : (tensor<i1>) -> tensor<10xi1>
      %302 = stablehlo.and %300, %301 : tensor<10xi1>
      %303 = stablehlo.broadcast_in_dim %302, dims = [0] : (tensor<10xi1>) -> tensor<10x1xi1>
      %304 = func.call @_where_90(%303, %288, %220) : (tensor<10x1xi1>, tensor<10xf64>, tensor<10x10xf64>) -> tensor<10x10xf64>
      %305 = func.call @_where_91(%302, %289, %221) : (tensor<10xi1>, tensor<f64>, tensor<10xf64>) -> tensor<10xf64>
      %306 = stablehlo.broadcast_in_dim %302, dims = [0] : (tensor<10xi1>) -> tensor<10x1x1xi1>
      %307 = func.call @_where_92(%306, %290, %223) : (tensor<10x1x1xi1>, tensor<1x1280xf64>, tensor<10x1x1280xf64>) -> tensor<10x1x1280xf64>
      %308 = func.call @_where_91(%302, %291, %224) : (tensor<10xi1>, tensor<f64>, tensor<10xf64>) -> tensor<10xf64>
      %309 = stablehlo.not %297 : tensor<i1>
      %310 = stablehlo.convert %272 : (tensor<1xi1>) -> tensor<1xi32>
      %c_55 = stablehlo.constant dense<0> : tensor<i32>
      %311 = stablehlo.reduce(%310 init: %c_55) applies stablehlo.add across dimensions = [0] : (tensor<1xi32>, tensor<i32>) -> tensor<i32>
      %312 = stablehlo.add %228, %311 : tensor<i32>
      %c_56 = stablehlo.constant dense<1> : tensor<i32>
      %313 = stablehlo.add %arg65, %c_56 : tensor<i32>
      %cst_57 = stablehlo.constant dense<0x7FF0000000000000> : tensor<f64>
      %314 = stablehlo.reduce(%305 init: %cst_57) applies stablehlo.minimum across dimensions = [0] : (tensor<10xf64>, tensor<f64>) -> tensor<f64>
      %cst_58 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %315 = stablehlo.reduce(%305 init: %cst_58) applies stablehlo.add across dimensions = [0] : (tensor<10xf64>, tensor<f64>) -> tensor<f64>
      %cst_59 = stablehlo.constant dense<1.000000e+01> : tensor<f64>
      %316 = stablehlo.divide %315, %cst_59 : tensor<f64>
      %317 = stablehlo.subtract %314, %316 : tensor<f64>
      %318 = stablehlo.abs %317 : tensor<f64>
      %cst_60 = stablehlo.constant dense<0x7FF0000000000000> : tensor<f64>
      %319 = stablehlo.reduce(%305 init: %cst_60) applies stablehlo.minimum across dimensions = [0] : (tensor<10xf64>, tensor<f64>) -> tensor<f64>
      %320 = stablehlo.slice %arg0 [0:1] : (tensor<2xf64>) -> tensor<1xf64>
      %321 = stablehlo.reshape %320 : (tensor<1xf64>) -> tensor<f64>
      %322 = stablehlo.slice %arg0 [1:2] : (tensor<2xf64>) -> tensor<1xf64>
      %323 = stablehlo.reshape %322 : (tensor<1xf64>) -> tensor<f64>
      %324 = stablehlo.abs %319 : tensor<f64>
      %325 = stablehlo.subtract %321, %319 : tensor<f64>
      %326 = stablehlo.abs %325 : tensor<f64>
      %327 = stablehlo.maximum %326, %323 : tensor<f64>
      %328 = stablehlo.minimum %324, %327 : tensor<f64>
      %329 = stablehlo.multiply %arg17, %328 : tensor<f64>
      %330 = stablehlo.compare LT, %318, %329, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
      %c_61 = stablehlo.constant dense<0> : tensor<i32>
      %331 = stablehlo.compare GT, %313, %c_61, SIGNED : (tensor<i32>, tensor<i32>) -> tensor<i1>
      %332 = stablehlo.and %330, %331 : tensor<i1>
      stablehlo.return %304, %305, %307, %308, %313, %312, %332, %arg68, %309 : tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<i32>, tensor<i32>, tensor<i1>, tensor<10xf64>, tensor<i1>
    }, {
      stablehlo.return %arg61, %arg62, %arg63, %arg64, %arg65, %arg66, %arg67, %arg68, %arg69 : tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<i32>, tensor<i32>, tensor<i1>, tensor<10xf64>, tensor<i1>
    }) : (tensor<i32>) -> (tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<i32>, tensor<i32>, tensor<i1>, tensor<10xf64>, tensor<i1>)
    return %0, %187#0, %187#1, %187#2, %187#3, %187#4, %187#5, %187#6, %187#7, %187#8, %182, %183, %167, %168, %170, %171 : tensor<i64>, tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<i32>, tensor<i32>, tensor<i1>, tensor<10xf64>, tensor<i1>, tensor<i32>, tensor<10xi8>, tensor<10x10xf64>, tensor<10xf64>, tensor<10x1x1280xf64>, tensor<10xf64>
  }
  func.func private @_uniform(%arg0: tensor<2xui32>, %arg1: tensor<f64>, %arg2: tensor<f64>) -> tensor<10x15xf32> {
    %0 = stablehlo.convert %arg1 : (tensor<f64>) -> tensor<f32>
    %1 = stablehlo.convert %arg2 : (tensor<f64>) -> tensor<f32>
    %2 = stablehlo.broadcast_in_dim %0, dims = [] : (tensor<f32>) -> tensor<1x1xf32>
    %3 = stablehlo.broadcast_in_dim %1, dims = [] : (tensor<f32>) -> tensor<1x1xf32>
    %4 = stablehlo.slice %arg0 [0:1] : (tensor<2xui32>) -> tensor<1xui32>
    %5 = stablehlo.reshape %4 : (tensor<1xui32>) -> tensor<ui32>
    %6 = stablehlo.slice %arg0 [1:2] : (tensor<2xui32>) -> tensor<1xui32>
    %7 = stablehlo.reshape %6 : (tensor<1xui32>) -> tensor<ui32>
    %8 = stablehlo.iota dim = 0 : tensor<10x15xui64>
    %9 = stablehlo.iota dim = 1 : tensor<10x15xui64>
    %c = stablehlo.constant dense<15> : tensor<ui64>
    %10 = stablehlo.broadcast_in_dim %c, dims = [] : (tensor<ui64>) -> tensor<10x15xui64>
    %11 = stablehlo.multiply %10, %8 : tensor<10x15xui64>
    %c_0 = stablehlo.constant dense<1> : tensor<ui64>
    %12 = stablehlo.broadcast_in_dim %c_0, dims = [] : (tensor<ui64>) -> tensor<10x15xui64>
    %13 = stablehlo.multiply %12, %9 : tensor<10x15xui64>
    %14 = stablehlo.add %11, %13 : tensor<10x15xui64>
    %c_1 = stablehlo.constant dense<32> : tensor<ui64>
    %15 = stablehlo.broadcast_in_dim %c_1, dims = [] : (tensor<ui64>) -> tensor<10x15xui64>
    %16 = stablehlo.shift_right_logical %14, %15 : tensor<10x15xui64>
    %17 = stablehlo.convert %14 : (tensor<10x15xui64>) -> tensor<10x15xui32>
    %18 = stablehlo.convert %16 : (tensor<10x15xui64>) -> tensor<10x15xui32>
    %19:2 = call @threefry2x32_3(%5, %7, %18, %17) : (tensor<ui32>, tensor<ui32>, tensor<10x15xui32>, tensor<10x15xui32>) -> (tensor<10x15xui32>, tensor<10x15xui32>)
    %20 = stablehlo.xor %19#0, %19#1 : tensor<10x15xui32>
    %c_2 = stablehlo.constant dense<9> : tensor<ui32>
    %21 = stablehlo.broadcast_in_dim %c_2, dims = [] : (tensor<ui32>) -> tensor<10x15xui32>
    %22 = stablehlo.shift_right_logical %20, %21 : tensor<10x15xui32>
    %c_3 = stablehlo.constant dense<1065353216> : tensor<ui32>
    %23 = stablehlo.broadcast_in_dim %c_3, dims = [] : (tensor<ui32>) -> tensor<10x15xui32>
    %24 = stablehlo.or %22, %23 : tensor<10x15xui32>
    %25 = stablehlo.bitcast_convert %24 : (tensor<10x15xui32>) -> tensor<10x15xf32>
    %cst = stablehlo.constant dense<1.000000e+00> : tensor<f32>
    %26 = stablehlo.broadcast_in_dim %cst, dims = [] : (tensor<f32>) -> tensor<10x15xf32>
    %27 = stablehlo.subtract %25, %26 : tensor<10x15xf32>
    %28 = stablehlo.subtract %3, %2 : tensor<1x1xf32>
    %29 = stablehlo.broadcast_in_dim %28, dims = [0, 1] : (tensor<1x1xf32>) -> tensor<10x15xf32>
    %30 = stablehlo.multiply %27, %29 : tensor<10x15xf32>
    %31 = stablehlo.broadcast_in_dim %2, dims = [0, 1] : (tensor<1x1xf32>) -> tensor<10x15xf32>
    %32 = stablehlo.add %30, %31 : tensor<10x15xf32>
    %33 = stablehlo.broadcast_in_dim %2, dims = [0, 1] : (tensor<1x1xf32>) -> tensor<10x15xf32>
    %34 = stablehlo.maximum %33, %32 : tensor<10x15xf32>
    return %34 : tensor<10x15xf32>
  }
  func.func private @threefry2x32_3(%arg0: tensor<ui32>, %arg1: tensor<ui32>, %arg2: tensor<10x15xui32>, %arg3: tensor<10x15xui32>) -> (tensor<10x15xui32>, tensor<10x15xui32>) {
    %c = stablehlo.constant dense<[13, 15, 26, 6]> : tensor<4xui32>
    %c_0 = stablehlo.constant dense<[17, 29, 16, 24]> : tensor<4xui32>
    %0 = stablehlo.xor %arg0, %arg1 : tensor<ui32>
    %c_1 = stablehlo.constant dense<466688986> : tensor<ui32>
    %1 = stablehlo.xor %0, %c_1 : tensor<ui32>
    %2 = stablehlo.broadcast_in_dim %arg0, dims = [] : (tensor<ui32>) -> tensor<10x15xui32>
    %3 = stablehlo.add %arg2, %2 : tensor<10x15xui32>
    %4 = stablehlo.broadcast_in_dim %arg1, dims = [] : (tensor<ui32>) -> tensor<10x15xui32>
    %5 = stablehlo.add %arg3, %4 : tensor<10x15xui32>
    %c_2 = stablehlo.constant dense<0> : tensor<i64>
    %c_3 = stablehlo.constant dense<0> : tensor<i64>
    %6:9 = stablehlo.while(%iterArg = %c_3, %iterArg_4 = %c_2, %iterArg_5 = %3, %iterArg_6 = %5, %iterArg_7 = %arg1, %iterArg_8 = %1, %iterArg_9 = %arg0, %iterArg_10 = %c, %iterArg_11 = %c_0) : tensor<i64>, tensor<i64>, tensor<10x15xui32>, tensor<10x15xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>
    cond {
      %c_12 = stablehlo.constant dense<5> : tensor<i64>
      %7 = stablehlo.compare LT, %iterArg, %c_12, SIGNED : (tensor<i64>, tensor<i64>) -> tensor<i1>
      stablehlo.return %7 : tensor<i1>
    } do {
      %7:8 = func.call @closed_call_4(%iterArg_4, %iterArg_5, %iterArg_6, %iterArg_7, %iterArg_8, %iterArg_9, %iterArg_10, %iterArg_11) : (tensor<i64>, tensor<10x15xui32>, tensor<10x15xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>) -> (tensor<i64>, tensor<10x15xui32>, tensor<10x15xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>)
      %c_12 = stablehlo.constant dense<1> : tensor<i64>
      %8 = stablehlo.add %iterArg, %c_12 : tensor<i64>
      stablehlo.return %8, %7#0, %7#1, %7#2, %7#3, %7#4, %7#5, %7#6, %7#7 : tensor<i64>, tensor<i64>, tensor<10x15xui32>, tensor<10x15xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>
    }
    return %6#2, %6#3 : tensor<10x15xui32>, tensor<10x15xui32>
  }
  func.func private @closed_call_4(%arg0: tensor<i64>, %arg1: tensor<10x15xui32>, %arg2: tensor<10x15xui32>, %arg3: tensor<ui32>, %arg4: tensor<ui32>, %arg5: tensor<ui32>, %arg6: tensor<4xui32>, %arg7: tensor<4xui32>) -> (tensor<i64>, tensor<10x15xui32>, tensor<10x15xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>) {
    %c = stablehlo.constant dense<1> : tensor<i64>
    %0 = stablehlo.add %arg0, %c : tensor<i64>
    %1 = stablehlo.slice %arg6 [0:1] : (tensor<4xui32>) -> tensor<1xui32>
    %2 = stablehlo.reshape %1 : (tensor<1xui32>) -> tensor<ui32>
    %3 = stablehlo.add %arg1, %arg2 : tensor<10x15xui32>
    %4 = stablehlo.broadcast_in_dim %2, dims = [] : (tensor<ui32>) -> tensor<10x15xui32>
    %5 = stablehlo.shift_left %arg2, %4 : tensor<10x15xui32>
    %c_0 = stablehlo.constant dense<32> : tensor<ui32>
    %6 = stablehlo.subtract %c_0, %2 : tensor<ui32>
    %7 = stablehlo.broadcast_in_dim %6, dims = [] : (tensor<ui32>) -> tensor<10x15xui32>
    %8 = stablehlo.shift_right_logical %arg2, %7 : tensor<10x15xui32>
    %9 = stablehlo.or %5, %8 : tensor<10x15xui32>
    %10 = stablehlo.xor %3, %9 : tensor<10x15xui32>
    %11 = stablehlo.slice %arg6 [1:2] : (tensor<4xui32>) -> tensor<1xui32>
    %12 = stablehlo.reshape %11 : (tensor<1xui32>) -> tensor<ui32>
    %13 = stablehlo.add %3, %10 : tensor<10x15xui32>
    %14 = stablehlo.broadcast_in_dim %12, dims = [] : (tensor<ui32>) -> tensor<10x15xui32>
    %15 = stablehlo.shift_left %10, %14 : tensor<10x15xui32>
    %c_1 = stablehlo.constant dense<32> : tensor<ui32>
    %16 = stablehlo.subtract %c_1, %12 : tensor<ui32>
    %17 = stablehlo.broadcast_in_dim %16, dims = [] : (tensor<ui32>) -> tensor<10x15xui32>
    %18 = stablehlo.shift_right_logical %10, %17 : tensor<10x15xui32>
    %19 = stablehlo.or %15, %18 : tensor<10x15xui32>
    %20 = stablehlo.xor %13, %19 : tensor<10x15xui32>
    %21 = stablehlo.slice %arg6 [2:3] : (tensor<4xui32>) -> tensor<1xui32>
    %22 = stablehlo.reshape %21 : (tensor<1xui32>) -> tensor<ui32>
    %23 = stablehlo.add %13, %20 : tensor<10x15xui32>
    %24 = stablehlo.broadcast_in_dim %22, dims = [] : (tensor<ui32>) -> tensor<10x15xui32>
    %25 = stablehlo.shift_left %20, %24 : tensor<10x15xui32>
    %c_2 = stablehlo.constant dense<32> : tensor<ui32>
    %26 = stablehlo.subtract %c_2, %22 : tensor<ui32>
    %27 = stablehlo.broadcast_in_dim %26, dims = [] : (tensor<ui32>) -> tensor<10x15xui32>
    %28 = stablehlo.shift_right_logical %20, %27 : tensor<10x15xui32>
    %29 = stablehlo.or %25, %28 : tensor<10x15xui32>
    %30 = stablehlo.xor %23, %29 : tensor<10x15xui32>
    %31 = stablehlo.slice %arg6 [3:4] : (tensor<4xui32>) -> tensor<1xui32>
    %32 = stablehlo.reshape %31 : (tensor<1xui32>) -> tensor<ui32>
    %33 = stablehlo.add %23, %30 : tensor<10x15xui32>
    %34 = stablehlo.broadcast_in_dim %32, dims = [] : (tensor<ui32>) -> tensor<10x15xui32>
    %35 = stablehlo.shift_left %30, %34 : tensor<10x15xui32>
    %c_3 = stablehlo.constant dense<32> : tensor<ui32>
    %36 = stablehlo.subtract %c_3, %32 : tensor<ui32>
    %37 = stablehlo.broadcast_in_dim %36, dims = [] : (tensor<ui32>) -> tensor<10x15xui32>
    %38 = stablehlo.shift_right_logical %30, %37 : tensor<10x15xui32>
    %39 = stablehlo.or %35, %38 : tensor<10x15xui32>
    %40 = stablehlo.xor %33, %39 : tensor<10x15xui32>
    %41 = stablehlo.broadcast_in_dim %arg3, dims = [] : (tensor<ui32>) -> tensor<10x15xui32>
    %42 = stablehlo.add %33, %41 : tensor<10x15xui32>
    %43 = stablehlo.broadcast_in_dim %arg4, dims = [] : (tensor<ui32>) -> tensor<10x15xui32>
    %44 = stablehlo.add %40, %43 : tensor<10x15xui32>
    %c_4 = stablehlo.constant dense<1> : tensor<i64>
    %45 = stablehlo.add %arg0, %c_4 : tensor<i64>
    %46 = stablehlo.convert %45 : (tensor<i64>) -> tensor<ui32>
    %47 = stablehlo.broadcast_in_dim %46, dims = [] : (tensor<ui32>) -> tensor<10x15xui32>
    %48 = stablehlo.add %44, %47 : tensor<10x15xui32>
    return %0, %42, %48, %arg4, %arg5, %arg3, %arg7, %arg6 : tensor<i64>, tensor<10x15xui32>, tensor<10x15xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>
  }
  func.func private @argmin(%arg0: tensor<10xf64>) -> tensor<i64> {
    %0 = stablehlo.iota dim = 0 : tensor<10xi64>
    %cst = stablehlo.constant dense<0x7FF0000000000000> : tensor<f64>
    %c = stablehlo.constant dense<0> : tensor<i64>
    %1:2 = stablehlo.reduce(%arg0 init: %cst), (%0 init: %c) across dimensions = [0] : (tensor<10xf64>, tensor<10xi64>, tensor<f64>, tensor<i64>) -> (tensor<f64>, tensor<i64>)
     reducer(%arg1: tensor<f64>, %arg3: tensor<f64>) (%arg2: tensor<i64>, %arg4: tensor<i64>)  {
      %2 = stablehlo.compare LT, %arg1, %arg3, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
      %3 = stablehlo.compare NE, %arg1, %arg1, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
      %4 = stablehlo.or %2, %3 : tensor<i1>
      %5 = stablehlo.compare EQ, %arg1, %arg3, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
      %6 = stablehlo.compare LT, %arg2, %arg4, SIGNED : (tensor<i64>, tensor<i64>) -> tensor<i1>
      %7 = stablehlo.and %5, %6 : tensor<i1>
      %8 = stablehlo.or %4, %7 : tensor<i1>
      %9 = stablehlo.select %4, %arg1, %arg3 : tensor<i1>, tensor<f64>
      %10 = stablehlo.select %8, %arg2, %arg4 : tensor<i1>, tensor<i64>
      stablehlo.return %9, %10 : tensor<f64>, tensor<i64>
    }
    return %1#1 : tensor<i64>
  }
  func.func private @_where_5(%arg0: tensor<10xi1>, %arg1: tensor<10xi32>, %arg2: tensor<i64>) -> tensor<10xi64> {
    %0 = stablehlo.convert %arg1 : (tensor<10xi32>) -> tensor<10xi64>
    %1 = stablehlo.broadcast_in_dim %arg2, dims = [] : (tensor<i64>) -> tensor<10xi64>
    %2 = stablehlo.select %arg0, %0, %1 : tensor<10xi1>, tensor<10xi64>
    return %2 : tensor<10xi64>
  }
  func.func private @_where_6(%arg0: tensor<10xi1>, %arg1: tensor<10xi32>, %arg2: tensor<10xi32>) -> tensor<10xi32> {
    %0 = stablehlo.select %arg0, %arg1, %arg2 : tensor<10xi1>, tensor<10xi32>
    return %0 : tensor<10xi32>
  }
  func.func private @_where_7(%arg0: tensor<10x10xi1>, %arg1: tensor<10x10xf64>, %arg2: tensor<10x10xf64>) -> tensor<10x10xf64> {
    %0 = stablehlo.select %arg0, %arg1, %arg2 : tensor<10x10xi1>, tensor<10x10xf64>
    return %0 : tensor<10x10xf64>
  }
  func.func private @clip(%arg0: tensor<10x10xf64>, %arg1: tensor<10xf64>, %arg2: tensor<10xf64>) -> tensor<10x10xf64> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [1] : (tensor<10xf64>) -> tensor<1x10xf64>
    %1 = stablehlo.broadcast_in_dim %0, dims = [0, 1] : (tensor<1x10xf64>) -> tensor<10x10xf64>
    %2 = stablehlo.maximum %1, %arg0 : tensor<10x10xf64>
    %3 = stablehlo.broadcast_in_dim %arg2, dims = [1] : (tensor<10xf64>) -> tensor<1x10xf64>
    %4 = stablehlo.broadcast_in_dim %3, dims = [0, 1] : (tensor<1x10xf64>) -> tensor<10x10xf64>
    %5 = stablehlo.minimum %4, %2 : tensor<10x10xf64>
    return %5 : tensor<10x10xf64>
  }
  func.func private @_where_8(%arg0: tensor<1x1xi1>, %arg1: tensor<10x10xf64>, %arg2: tensor<10x10xf64>) -> tensor<10x10xf64> {
    %0 = stablehlo.broadcast_in_dim %arg0, dims = [0, 1] : (tensor<1x1xi1>) -> tensor<10x10xi1>
    %1 = stablehlo.select %0, %arg1, %arg2 : tensor<10x10xi1>, tensor<10x10xf64>
    return %1 : tensor<10x10xf64>
  }
  func.func private @_where_9(%arg0: tensor<1x1x1xi1>, %arg1: tensor<10x1x1280xf64>, %arg2: tensor<10x1x1280xf64>) -> tensor<10x1x1280xf64> {
    %0 = stablehlo.broadcast_in_dim %arg0, dims = [0, 1, 2] : (tensor<1x1x1xi1>) -> tensor<10x1x1280xi1>
    %1 = stablehlo.select %0, %arg1, %arg2 : tensor<10x1x1280xi1>, tensor<10x1x1280xf64>
    return %1 : tensor<10x1x1280xf64>
  }
  func.func private @_where_10(%arg0: tensor<1xi1>, %arg1: tensor<10xf64>, %arg2: tensor<10xf64>) -> tensor<10xf64> {
    %0 = stablehlo.broadcast_in_dim %arg0, dims = [0] : (tensor<1xi1>) -> tensor<10xi1>
    %1 = stablehlo.select %0, %arg1, %arg2 : tensor<10xi1>, tensor<10xf64>
    return %1 : tensor<10xf64>
  }
  func.func private @_where_11(%arg0: tensor<1xi1>, %arg1: tensor<10xi1>, %arg2: tensor<10xi1>) -> tensor<10xi1> {
    %0 = stablehlo.broadcast_in_dim %arg0, dims = [0] : (tensor<1xi1>) -> tensor<10xi1>
    %1 = stablehlo.select %0, %arg1, %arg2 : tensor<10xi1>, tensor<10xi1>
    return %1 : tensor<10xi1>
  }
  func.func private @clip_12(%arg0: tensor<1x10xf64>, %arg1: tensor<10xf64>, %arg2: tensor<10xf64>) -> tensor<1x10xf64> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [1] : (tensor<10xf64>) -> tensor<1x10xf64>
    %1 = stablehlo.maximum %0, %arg0 : tensor<1x10xf64>
    %2 = stablehlo.broadcast_in_dim %arg2, dims = [1] : (tensor<10xf64>) -> tensor<1x10xf64>
    %3 = stablehlo.minimum %2, %1 : tensor<1x10xf64>
    return %3 : tensor<1x10xf64>
  }
  func.func private @cumsum(%arg0: tensor<10xi1>) -> tensor<10xi32> {
    %0 = stablehlo.convert %arg0 : (tensor<10xi1>) -> tensor<10xi32>
    %1 = call @cumsum_13(%0) : (tensor<10xi32>) -> tensor<10xi32>
    return %1 : tensor<10xi32>
  }
  func.func private @cumsum_13(%arg0: tensor<10xi32>) -> tensor<10xi32> {
    %c = stablehlo.constant dense<0> : tensor<i32>
    %0 = stablehlo.broadcast_in_dim %c, dims = [] : (tensor<i32>) -> tensor<i32>
    %1 = "stablehlo.reduce_window"(%arg0, %0) <{base_dilations = array<i64: 1>, padding = dense<[[9, 0]]> : tensor<1x2xi64>, window_dilations = array<i64: 1>, window_dimensions = array<i64: 10>, window_strides = array<i64: 1>}> ({
    ^bb0(%arg1: tensor<i32>, %arg2: tensor<i32>):
      %2 = stablehlo.add %arg1, %arg2 : tensor<i32>
      stablehlo.return %2 : tensor<i32>
    }) : (tensor<10xi32>, tensor<i32>) -> tensor<10xi32>
    return %1 : tensor<10xi32>
  }
  func.func private @remainder(%arg0: tensor<10xi32>, %arg1: tensor<i32>) -> tensor<10xi32> {
    %c = stablehlo.constant dense<0> : tensor<i32>
    %0 = stablehlo.compare EQ, %arg1, %c, SIGNED : (tensor<i32>, tensor<i32>) -> tensor<i1>
    %c_0 = stablehlo.constant dense<1> : tensor<i32>
    %1 = call @_where_14(%0, %c_0, %arg1) : (tensor<i1>, tensor<i32>, tensor<i32>) -> tensor<i32>
    %2 = stablehlo.broadcast_in_dim %1, dims = [] : (tensor<i32>) -> tensor<10xi32>
    %3 = stablehlo.remainder %arg0, %2 : tensor<10xi32>
    %c_1 = stablehlo.constant dense<0> : tensor<i32>
    %4 = stablehlo.broadcast_in_dim %c_1, dims = [] : (tensor<i32>) -> tensor<10xi32>
    %5 = stablehlo.compare NE, %3, %4, SIGNED : (tensor<10xi32>, tensor<10xi32>) -> tensor<10xi1>
    %c_2 = stablehlo.constant dense<0> : tensor<i32>
    %6 = stablehlo.broadcast_in_dim %c_2, dims = [] : (tensor<i32>) -> tensor<10xi32>
    %7 = stablehlo.compare LT, %3, %6, SIGNED : (tensor<10xi32>, tensor<10xi32>) -> tensor<10xi1>
    %c_3 = stablehlo.constant dense<0> : tensor<i32>
    %8 = stablehlo.compare LT, %1, %c_3, SIGNED : (tensor<i32>, tensor<i32>) -> tensor<i1>
    %9 = stablehlo.broadcast_in_dim %8, dims = [] : (tensor<i1>) -> tensor<10xi1>
    %10 = stablehlo.compare NE, %7, %9, UNSIGNED : (tensor<10xi1>, tensor<10xi1>) -> tensor<10xi1>
    %11 = stablehlo.and %10, %5 : tensor<10xi1>
    %12 = stablehlo.broadcast_in_dim %1, dims = [] : (tensor<i32>) -> tensor<10xi32>
    %13 = stablehlo.add %3, %12 : tensor<10xi32>
    %14 = stablehlo.select %11, %13, %3 : tensor<10xi1>, tensor<10xi32>
    return %14 : tensor<10xi32>
  }
  func.func private @_where_14(%arg0: tensor<i1>, %arg1: tensor<i32>, %arg2: tensor<i32>) -> tensor<i32> {
    %0 = stablehlo.select %arg0, %arg1, %arg2 : tensor<i1>, tensor<i32>
    return %0 : tensor<i32>
  }
  func.func private @_where_15(%arg0: tensor<i1>, %arg1: tensor<i64>, %arg2: tensor<f64>) -> tensor<f64> {
    %0 = stablehlo.convert %arg1 : (tensor<i64>) -> tensor<f64>
    %1 = stablehlo.select %arg0, %0, %arg2 : tensor<i1>, tensor<f64>
    return %1 : tensor<f64>
  }
  func.func private @_where_16(%arg0: tensor<i1>, %arg1: tensor<f64>, %arg2: tensor<f64>) -> tensor<f64> {
    %0 = stablehlo.select %arg0, %arg1, %arg2 : tensor<i1>, tensor<f64>
    return %0 : tensor<f64>
  }
  func.func private @_where_17(%arg0: tensor<i1>, %arg1: tensor<f64>, %arg2: tensor<i64>) -> tensor<f64> {
    %0 = stablehlo.convert %arg2 : (tensor<i64>) -> tensor<f64>
    %1 = stablehlo.select %arg0, %arg1, %0 : tensor<i1>, tensor<f64>
    return %1 : tensor<f64>
  }
  func.func private @_where_18(%arg0: tensor<i1>, %arg1: tensor<10xf64>, %arg2: tensor<f64>) -> tensor<10xf64> {
    %0 = stablehlo.broadcast_in_dim %arg2, dims = [] : (tensor<f64>) -> tensor<10xf64>
    %1 = stablehlo.select %arg0, %arg1, %0 : tensor<i1>, tensor<10xf64>
    return %1 : tensor<10xf64>
  }
  func.func private @xla_metadata_call(%arg0: tensor<76xf64>, %arg1: tensor<76xf64>, %arg2: tensor<76xf64>, %arg3: tensor<76xf64>, %arg4: tensor<76xf64>, %arg5: tensor<1xf64>, %arg6: tensor<76xi32>, %arg7: tensor<6144x4xui32>, %arg8: tensor<6144x4xf32>, %arg9: tensor<6144xui32>, %arg10: tensor<1280xui32>, %arg11: tensor<ui32>, %arg12: tensor<6144x4xui32>, %arg13: tensor<6144x4xf32>, %arg14: tensor<6144xui32>, %arg15: tensor<76xui32>, %arg16: tensor<ui32>, %arg17: tensor<1280xui32>, %arg18: tensor<ui32>, %arg19: tensor<76xui32>, %arg20: tensor<ui32>, %arg21: tensor<76xf32>, %arg22: tensor<1x1280xf64>, %arg23: tensor<1x76xf64>, %arg24: tensor<1xf64>, %arg25: tensor<1x528xf64>, %arg26: tensor<76xui32>, %arg27: tensor<ui32>, %arg28: tensor<78xui32>, %arg29: tensor<79xui32>, %arg30: tensor<86x8xui32>, %arg31: tensor<39xui32>, %arg32: tensor<40xui32>, %arg33: tensor<49x8xui32>, %arg34: tensor<2xui32>, %arg35: tensor<1x24xui32>, %arg36: tensor<2xui32>, %arg37: tensor<528xui32>, %arg38: tensor<10x1x76xf64>, %arg39: tensor<10x1x1280xf64>, %arg40: tensor<10xf64>, %arg41: tensor<10xi1>, %arg42: tensor<10xf64>, %arg43: tensor<10xf64>, %arg44: tensor<10xf64>) -> (tensor<10x1x1280xf64>, tensor<10x1x76xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xi1>, tensor<10xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xi32>, tensor<1x1xui32>, tensor<1x1xf32>, tensor<1xui32>, tensor<1xui32>, tensor<ui32>, tensor<1x1xui32>, tensor<1x1xf32>, tensor<1xui32>, tensor<1xui32>, tensor<ui32>, tensor<1xui32>, tensor<ui32>, tensor<1xui32>, tensor<ui32>, tensor<1xf32>, tensor<1x1xf64>, tensor<1x1xf64>, tensor<1xf64>, tensor<1x1xf64>, tensor<1xui32>, tensor<ui32>, tensor<1xui32>, tensor<1xui32>, tensor<1x1xui32>, tensor<1xui32>, tensor<1xui32>, tensor<1x1xui32>, tensor<1xui32>, tensor<1x1xui32>, tensor<1xui32>, tensor<1xui32>, tensor<1x1x1xf64>, tensor<1x1x1xf64>, tensor<1xf64>, tensor<1xi1>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>) {
    %0 = stablehlo.slice %arg0 [0:1] : (tensor<76xf64>) -> tensor<1xf64>
    %1 = stablehlo.slice %arg1 [0:1] : (tensor<76xf64>) -> tensor<1xf64>
    %2 = stablehlo.slice %arg2 [0:1] : (tensor<76xf64>) -> tensor<1xf64>
    %3 = stablehlo.slice %arg3 [0:1] : (tensor<76xf64>) -> tensor<1xf64>
    %4 = stablehlo.slice %arg4 [0:1] : (tensor<76xf64>) -> tensor<1xf64>
    %5 = stablehlo.slice %arg5 [0:1] : (tensor<1xf64>) -> tensor<1xf64>
    %6 = stablehlo.slice %arg6 [0:1] : (tensor<76xi32>) -> tensor<1xi32>
    %7 = stablehlo.slice %arg7 [0:1, 0:1] : (tensor<6144x4xui32>) -> tensor<1x1xui32>
    %8 = stablehlo.slice %arg8 [0:1, 0:1] : (tensor<6144x4xf32>) -> tensor<1x1xf32>
    %9 = stablehlo.slice %arg9 [0:1] : (tensor<6144xui32>) -> tensor<1xui32>
    %10 = stablehlo.slice %arg10 [0:1] : (tensor<1280xui32>) -> tensor<1xui32>
    %11 = stablehlo.slice %arg11 [] : (tensor<ui32>) -> tensor<ui32>
    %12 = stablehlo.slice %arg12 [0:1, 0:1] : (tensor<6144x4xui32>) -> tensor<1x1xui32>
    %13 = stablehlo.slice %arg13 [0:1, 0:1] : (tensor<6144x4xf32>) -> tensor<1x1xf32>
    %14 = stablehlo.slice %arg14 [0:1] : (tensor<6144xui32>) -> tensor<1xui32>
    %15 = stablehlo.slice %arg15 [0:1] : (tensor<76xui32>) -> tensor<1xui32>
    %16 = stablehlo.slice %arg16 [] : (tensor<ui32>) -> tensor<ui32>
    %17 = stablehlo.slice %arg17 [0:1] : (tensor<1280xui32>) -> tensor<1xui32>
    %18 = stablehlo.slice %arg18 [] : (tensor<ui32>) -> tensor<ui32>
    %19 = stablehlo.slice %arg19 [0:1] : (tensor<76xui32>) -> tensor<1xui32>
    %20 = stablehlo.slice %arg20 [] : (tensor<ui32>) -> tensor<ui32>
    %21 = stablehlo.slice %arg21 [0:1] : (tensor<76xf32>) -> tensor<1xf32>
    %22 = stablehlo.slice %arg22 [0:1, 0:1] : (tensor<1x1280xf64>) -> tensor<1x1xf64>
    %23 = stablehlo.slice %arg23 [0:1, 0:1] : (tensor<1x76xf64>) -> tensor<1x1xf64>
    %24 = stablehlo.slice %arg24 [0:1] : (tensor<1xf64>) -> tensor<1xf64>
    %25 = stablehlo.slice %arg25 [0:1, 0:1] : (tensor<1x528xf64>) -> tensor<1x1xf64>
    %26 = stablehlo.slice %arg26 [0:1] : (tensor<76xui32>) -> tensor<1xui32>
    %27 = stablehlo.slice %arg27 [] : (tensor<ui32>) -> tensor<ui32>
    %28 = stablehlo.slice %arg28 [0:1] : (tensor<78xui32>) -> tensor<1xui32>
    %29 = stablehlo.slice %arg29 [0:1] : (tensor<79xui32>) -> tensor<1xui32>
    %30 = stablehlo.slice %arg30 [0:1, 0:1] : (tensor<86x8xui32>) -> tensor<1x1xui32>
    %31 = stablehlo.slice %arg31 [0:1] : (tensor<39xui32>) -> tensor<1xui32>
    %32 = stablehlo.slice %arg32 [0:1] : (tensor<40xui32>) -> tensor<1xui32>
    %33 = stablehlo.slice %arg33 [0:1, 0:1] : (tensor<49x8xui32>) -> tensor<1x1xui32>
    %34 = stablehlo.slice %arg34 [0:1] : (tensor<2xui32>) -> tensor<1xui32>
    %35 = stablehlo.slice %arg35 [0:1, 0:1] : (tensor<1x24xui32>) -> tensor<1x1xui32>
    %36 = stablehlo.slice %arg36 [0:1] : (tensor<2xui32>) -> tensor<1xui32>
    %37 = stablehlo.slice %arg37 [0:1] : (tensor<528xui32>) -> tensor<1xui32>
    %38 = stablehlo.slice %arg38 [0:1, 0:1, 0:1] : (tensor<10x1x76xf64>) -> tensor<1x1x1xf64>
    %39 = stablehlo.slice %arg39 [0:1, 0:1, 0:1] : (tensor<10x1x1280xf64>) -> tensor<1x1x1xf64>
    %40 = stablehlo.slice %arg40 [0:1] : (tensor<10xf64>) -> tensor<1xf64>
    %41 = stablehlo.slice %arg41 [0:1] : (tensor<10xi1>) -> tensor<1xi1>
    %42 = stablehlo.slice %arg42 [0:1] : (tensor<10xf64>) -> tensor<1xf64>
    %43 = stablehlo.slice %arg43 [0:1] : (tensor<10xf64>) -> tensor<1xf64>
    %44 = stablehlo.slice %arg44 [0:1] : (tensor<10xf64>) -> tensor<1xf64>
    %cst = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %45 = stablehlo.broadcast_in_dim %cst, dims = [] : (tensor<f64>) -> tensor<10x1x1280xf64>
    %cst_0 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %46 = stablehlo.broadcast_in_dim %cst_0, dims = [] : (tensor<f64>) -> tensor<10x1x76xf64>
    %cst_1 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %47 = stablehlo.broadcast_in_dim %cst_1, dims = [] : (tensor<f64>) -> tensor<10xf64>
    %cst_2 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %48 = stablehlo.broadcast_in_dim %cst_2, dims = [] : (tensor<f64>) -> tensor<10xf64>
    %cst_3 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %49 = stablehlo.broadcast_in_dim %cst_3, dims = [] : (tensor<f64>) -> tensor<10xf64>
    %c = stablehlo.constant dense<false> : tensor<i1>
    %50 = stablehlo.broadcast_in_dim %c, dims = [] : (tensor<i1>) -> tensor<10xi1>
    %cst_4 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %51 = stablehlo.broadcast_in_dim %cst_4, dims = [] : (tensor<f64>) -> tensor<10xf64>
    %c_5 = stablehlo.constant dense<10> : tensor<ui32>
    %c_6 = stablehlo.constant dense<0> : tensor<ui32>
    %52:54 = stablehlo.while(%iterArg = %c_5, %iterArg_7 = %arg41, %iterArg_8 = %arg38, %iterArg_9 = %arg39, %iterArg_10 = %arg40, %iterArg_11 = %arg42, %iterArg_12 = %arg43, %iterArg_13 = %arg44, %iterArg_14 = %arg0, %iterArg_15 = %arg1, %iterArg_16 = %arg2, %iterArg_17 = %arg3, %iterArg_18 = %arg4, %iterArg_19 = %arg5, %iterArg_20 = %arg6, %iterArg_21 = %arg7, %iterArg_22 = %arg8, %iterArg_23 = %arg9, %iterArg_24 = %arg10, %iterArg_25 = %arg11, %iterArg_26 = %arg12, %iterArg_27 = %arg13, %iterArg_28 = %arg14, %iterArg_29 = %arg15, %iterArg_30 = %arg16, %iterArg_31 = %arg17, %iterArg_32 = %arg18, %iterArg_33 = %arg19, %iterArg_34 = %arg20, %iterArg_35 = %arg21, %iterArg_36 = %arg22, %iterArg_37 = %arg23, %iterArg_38 = %arg24, %iterArg_39 = %arg25, %iterArg_40 = %arg26, %iterArg_41 = %arg27, %iterArg_42 = %arg28, %iterArg_43 = %arg29, %iterArg_44 = %arg30, %iterArg_45 = %arg31, %iterArg_46 = %arg32, %iterArg_47 = %arg33, %iterArg_48 = %arg34, %iterArg_49 = %arg35, %iterArg_50 = %arg36, %iterArg_51 = %arg37, %iterArg_52 = %c_6, %iterArg_53 = %arg39, %iterArg_54 = %46, %iterArg_55 = %47, %iterArg_56 = %48, %iterArg_57 = %49, %iterArg_58 = %arg41, %iterArg_59 = %51) : tensor<ui32>, tensor<10xi1>, tensor<10x1x76xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1xf64>, tensor<76xi32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<1280xui32>, tensor<ui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<76xui32>, tensor<ui32>, tensor<1280xui32>, tensor<ui32>, tensor<76xui32>, tensor<ui32>, tensor<76xf32>, tensor<1x1280xf64>, tensor<1x76xf64>, tensor<1xf64>, tensor<1x528xf64>, tensor<76xui32>, tensor<ui32>, tensor<78xui32>, tensor<79xui32>, tensor<86x8xui32>, tensor<39xui32>, tensor<40xui32>, tensor<49x8xui32>, tensor<2xui32>, tensor<1x24xui32>, tensor<2xui32>, tensor<528xui32>, tensor<ui32>, tensor<10x1x1280xf64>, tensor<10x1x76xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xi1>, tensor<10xf64>
    cond {
      %53 = stablehlo.compare LT, %iterArg_52, %iterArg, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
      stablehlo.return %53 : tensor<i1>
    } do {
      %c_60 = stablehlo.constant dense<1> : tensor<ui32>
      %53 = stablehlo.add %iterArg_52, %c_60 : tensor<ui32>
      %54 = func.call @dynamic_index_in_dim(%iterArg_7, %iterArg_52) : (tensor<10xi1>, tensor<ui32>) -> tensor<i1>
      %55 = stablehlo.convert %54 : (tensor<i1>) -> tensor<ui32>
      %c_61 = stablehlo.constant dense<0> : tensor<ui32>
      %56:55 = stablehlo.while(%iterArg_62 = %55, %iterArg_63 = %iterArg_52, %iterArg_64 = %iterArg_8, %iterArg_65 = %iterArg_9, %iterArg_66 = %iterArg_10, %iterArg_67 = %iterArg_7, %iterArg_68 = %iterArg_11, %iterArg_69 = %iterArg_12, %iterArg_70 = %iterArg_13, %iterArg_71 = %iterArg_14, %iterArg_72 = %iterArg_15, %iterArg_73 = %iterArg_16, %iterArg_74 = %iterArg_17, %iterArg_75 = %iterArg_18, %iterArg_76 = %iterArg_19, %iterArg_77 = %iterArg_20, %iterArg_78 = %iterArg_21, %iterArg_79 = %iterArg_22, %iterArg_80 = %iterArg_23, %iterArg_81 = %iterArg_24, %iterArg_82 = %iterArg_25, %iterArg_83 = %iterArg_26, %iterArg_84 = %iterArg_27, %iterArg_85 = %iterArg_28, %iterArg_86 = %iterArg_29, %iterArg_87 = %iterArg_30, %iterArg_88 = %iterArg_31, %iterArg_89 = %iterArg_32, %iterArg_90 = %iterArg_33, %iterArg_91 = %iterArg_34, %iterArg_92 = %iterArg_35, %iterArg_93 = %iterArg_36, %iterArg_94 = %iterArg_37, %iterArg_95 = %iterArg_38, %iterArg_96 = %iterArg_39, %iterArg_97 = %iterArg_40, %iterArg_98 = %iterArg_41, %iterArg_99 = %iterArg_42, %iterArg_100 = %iterArg_43, %iterArg_101 = %iterArg_44, %iterArg_102 = %iterArg_45, %iterArg_103 = %iterArg_46, %iterArg_104 = %iterArg_47, %iterArg_105 = %iterArg_48, %iterArg_106 = %iterArg_49, %iterArg_107 = %iterArg_50, %iterArg_108 = %iterArg_51, %iterArg_109 = %c_61, %iterArg_110 = %iterArg_53, %iterArg_111 = %iterArg_54, %iterArg_112 = %iterArg_55, %iterArg_113 = %iterArg_56, %iterArg_114 = %iterArg_57, %iterArg_115 = %iterArg_58, %iterArg_116 = %iterArg_59) : tensor<ui32>, tensor<ui32>, tensor<10x1x76xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<10xi1>, tensor<10xf64>, tensor<10xf64>, tensor<10xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1xf64>, tensor<76xi32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<1280xui32>, tensor<ui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<76xui32>, tensor<ui32>, tensor<1280xui32>, tensor<ui32>, tensor<76xui32>, tensor<ui32>, tensor<76xf32>, tensor<1x1280xf64>, tensor<1x76xf64>, tensor<1xf64>, tensor<1x528xf64>, tensor<76xui32>, tensor<ui32>, tensor<78xui32>, tensor<79xui32>, tensor<86x8xui32>, tensor<39xui32>, tensor<40xui32>, tensor<49x8xui32>, tensor<2xui32>, tensor<1x24xui32>, tensor<2xui32>, tensor<528xui32>, tensor<ui32>, tensor<10x1x1280xf64>, tensor<10x1x76xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xi1>, tensor<10xf64>
      cond {
        %57 = stablehlo.compare LT, %iterArg_109, %iterArg_62, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
        stablehlo.return %57 : tensor<i1>
      } do {
        %c_117 = stablehlo.constant dense<1> : tensor<ui32>
        %57 = stablehlo.add %iterArg_109, %c_117 : tensor<ui32>
        %58 = stablehlo.add %iterArg_63, %iterArg_109 : tensor<ui32>
        %59 = func.call @dynamic_index_in_dim_19(%iterArg_64, %58) : (tensor<10x1x76xf64>, tensor<ui32>) -> tensor<1x76xf64>
        %60 = func.call @dynamic_index_in_dim_20(%iterArg_65, %58) : (tensor<10x1x1280xf64>, tensor<ui32>) -> tensor<1x1280xf64>
        %61 = func.call @dynamic_index_in_dim_21(%iterArg_66, %58) : (tensor<10xf64>, tensor<ui32>) -> tensor<f64>
        %62 = func.call @dynamic_index_in_dim(%iterArg_67, %58) : (tensor<10xi1>, tensor<ui32>) -> tensor<i1>
        %63 = func.call @dynamic_index_in_dim_21(%iterArg_68, %58) : (tensor<10xf64>, tensor<ui32>) -> tensor<f64>
        %64 = func.call @dynamic_index_in_dim_21(%iterArg_69, %58) : (tensor<10xf64>, tensor<ui32>) -> tensor<f64>
        %65 = func.call @dynamic_index_in_dim_21(%iterArg_70, %58) : (tensor<10xf64>, tensor<ui32>) -> tensor<f64>
        %66:7 = func.call @_solve_one(%iterArg_71, %iterArg_72, %iterArg_73, %iterArg_74, %iterArg_75, %iterArg_76, %iterArg_77, %iterArg_78, %iterArg_79, %iterArg_80, %iterArg_81, %iterArg_82, %iterArg_83, %iterArg_84, %iterArg_85, %iterArg_86, %iterArg_87, %iterArg_88, %iterArg_89, %iterArg_90, %iterArg_91, %iterArg_92, %iterArg_93, %iterArg_94, %iterArg_95, %iterArg_96, %iterArg_97, %iterArg_98, %iterArg_99, %iterArg_100, %iterArg_101, %iterArg_102, %iterArg_103, %iterArg_104, %iterArg_105, %iterArg_106, %iterArg_107, %iterArg_108, %59, %60, %61, %62, %63, %64, %65) : (tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1xf64>, tensor<76xi32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<1280xui32>, tensor<ui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<76xui32>, tensor<ui32>, tensor<1280xui32>, tensor<ui32>, tensor<76xui32>, tensor<ui32>, tensor<76xf32>, tensor<1x1280xf64>, tensor<1x76xf64>, tensor<1xf64>, tensor<1x528xf64>, tensor<76xui32>, tensor<ui32>, tensor<78xui32>, tensor<79xui32>, tensor<86x8xui32>, tensor<39xui32>, tensor<40xui32>, tensor<49x8xui32>, tensor<2xui32>, tensor<1x24xui32>, tensor<2xui32>, tensor<528xui32>, tensor<1x76xf64>, tensor<1x1280xf64>, tensor<f64>, tensor<i1>, tensor<f64>, tensor<f64>, tensor<f64>) -> (tensor<1x1280xf64>, tensor<1x76xf64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<i1>, tensor<f64>)
        %67 = func.call @dynamic_update_index_in_dim_70(%iterArg_110, %66#0, %iterArg_63) : (tensor<10x1x1280xf64>, tensor<1x1280xf64>, tensor<ui32>) -> tensor<10x1x1280xf64>
        %68 = func.call @dynamic_update_index_in_dim_71(%iterArg_111, %66#1, %iterArg_63) : (tensor<10x1x76xf64>, tensor<1x76xf64>, tensor<ui32>) -> tensor<10x1x76xf64>
        %69 = func.call @dynamic_update_index_in_dim_72(%iterArg_112, %66#2, %iterArg_63) : (tensor<10xf64>, tensor<f64>, tensor<ui32>) -> tensor<10xf64>
        %70 = func.call @dynamic_update_index_in_dim_72(%iterArg_113, %66#3, %iterArg_63) : (tensor<10xf64>, tensor<f64>, tensor<ui32>) -> tensor<10xf64>
        %71 = func.call @dynamic_update_index_in_dim_72(%iterArg_114, %66#4, %iterArg_63) : (tensor<10xf64>, tensor<f64>, tensor<ui32>) -> tensor<10xf64>
        %72 = func.call @dynamic_update_index_in_dim_73(%iterArg_115, %66#5, %iterArg_63) : (tensor<10xi1>, tensor<i1>, tensor<ui32>) -> tensor<10xi1>
        %73 = func.call @dynamic_update_index_in_dim_72(%iterArg_116, %66#6, %iterArg_63) : (tensor<10xf64>, tensor<f64>, tensor<ui32>) -> tensor<10xf64>
        stablehlo.return %iterArg_62, %iterArg_63, %iterArg_64, %iterArg_65, %iterArg_66, %iterArg_67, %iterArg_68, %iterArg_69, %iterArg_70, %iterArg_71, %iterArg_72, %iterArg_73, %iterArg_74, %iterArg_75, %iterArg_76, %iterArg_77, %iterArg_78, %iterArg_79, %iterArg_80, %iterArg_81, %iterArg_82, %iterArg_83, %iterArg_84, %iterArg_85, %iterArg_86, %iterArg_87, %iterArg_88, %iterArg_89, %iterArg_90, %iterArg_91, %iterArg_92, %iterArg_93, %iterArg_94, %iterArg_95, %iterArg_96, %iterArg_97, %iterArg_98, %iterArg_99, %iterArg_100, %iterArg_101, %iterArg_102, %iterArg_103, %iterArg_104, %iterArg_105, %iterArg_106, %iterArg_107, %iterArg_108, %57, %67, %68, %69, %70, %71, %72, %73 : tensor<ui32>, tensor<ui32>, tensor<10x1x76xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<10xi1>, tensor<10xf64>, tensor<10xf64>, tensor<10xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1xf64>, tensor<76xi32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<1280xui32>, tensor<ui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<76xui32>, tensor<ui32>, tensor<1280xui32>, tensor<ui32>, tensor<76xui32>, tensor<ui32>, tensor<76xf32>, tensor<1x1280xf64>, tensor<1x76xf64>, tensor<1xf64>, tensor<1x528xf64>, tensor<76xui32>, tensor<ui32>, tensor<78xui32>, tensor<79xui32>, tensor<86x8xui32>, tensor<39xui32>, tensor<40xui32>, tensor<49x8xui32>, tensor<2xui32>, tensor<1x24xui32>, tensor<2xui32>, tensor<528xui32>, tensor<ui32>, tensor<10x1x1280xf64>, tensor<10x1x76xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xi1>, tensor<10xf64>
      }
      stablehlo.return %iterArg, %iterArg_7, %iterArg_8, %iterArg_9, %iterArg_10, %iterArg_11, %iterArg_12, %iterArg_13, %iterArg_14, %iterArg_15, %iterArg_16, %iterArg_17, %iterArg_18, %iterArg_19, %iterArg_20, %iterArg_21, %iterArg_22, %iterArg_23, %iterArg_24, %iterArg_25, %iterArg_26, %iterArg_27, %iterArg_28, %iterArg_29, %iterArg_30, %iterArg_31, %iterArg_32, %iterArg_33, %iterArg_34, %iterArg_35, %iterArg_36, %iterArg_37, %iterArg_38, %iterArg_39, %iterArg_40, %iterArg_41, %iterArg_42, %iterArg_43, %iterArg_44, %iterArg_45, %iterArg_46, %iterArg_47, %iterArg_48, %iterArg_49, %iterArg_50, %iterArg_51, %53, %56#48, %56#49, %56#50, %56#51, %56#52, %56#53, %56#54 : tensor<ui32>, tensor<10xi1>, tensor<10x1x76xf64>, tensor<10x1x1280xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1xf64>, tensor<76xi32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<1280xui32>, tensor<ui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<6144xui32>, tensor<76xui32>, tensor<ui32>, tensor<1280xui32>, tensor<ui32>, tensor<76xui32>, tensor<ui32>, tensor<76xf32>, tensor<1x1280xf64>, tensor<1x76xf64>, tensor<1xf64>, tensor<1x528xf64>, tensor<76xui32>, tensor<ui32>, tensor<78xui32>, tensor<79xui32>, tensor<86x8xui32>, tensor<39xui32>, tensor<40xui32>, tensor<49x8xui32>, tensor<2xui32>, tensor<1x24xui32>, tensor<2xui32>, tensor<528xui32>, tensor<ui32>, tensor<10x1x1280xf64>, tensor<10x1x76xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xi1>, tensor<10xf64>
    }
    return %52#47, %52#48, %52#49, %52#50, %52#51, %52#52, %52#53, %0, %1, %2, %3, %4, %5, %6, %7, %8, %9, %10, %11, %12, %13, %14, %15, %16, %17, %18, %19, %20, %21, %22, %23, %24, %25, %26, %27, %28, %29, %30, %31, %32, %33, %34, %35, %36, %37, %38, %39, %40, %41, %42, %43, %44 : tensor<10x1x1280xf64>, tensor<10x1x76xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xf64>, tensor<10xi1>, tensor<10xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>, tensor<1xi32>, tensor<1x1xui32>, tensor<1x1xf32>, tensor<1xui32>, tensor<1xui32>, tensor<ui32>, tensor<1x1xui32>, tensor<1x1xf32>, tensor<1xui32>, tensor<1xui32>, tensor<ui32>, tensor<1xui32>, tensor<ui32>, tensor<1xui32>, tensor<ui32>, tensor<1xf32>, tensor<1x1xf64>, tensor<1x1xf64>, tensor<1xf64>, tensor<1x1xf64>, tensor<1xui32>, tensor<ui32>, tensor<1xui32>, tensor<1xui32>, tensor<1x1xui32>, tensor<1xui32>, tensor<1xui32>, tensor<1x1xui32>, tensor<1xui32>, tensor<1x1xui32>, tensor<1xui32>, tensor<1xui32>, tensor<1x1x1xf64>, tensor<1x1x1xf64>, tensor<1xf64>, tensor<1xi1>, tensor<1xf64>, tensor<1xf64>, tensor<1xf64>
  }
  func.func private @dynamic_index_in_dim(%arg0: tensor<10xi1>, %arg1: tensor<ui32>) -> tensor<i1> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<10xi1>, tensor<ui32>) -> tensor<1xi1>
    %1 = stablehlo.reshape %0 : (tensor<1xi1>) -> tensor<i1>
    return %1 : tensor<i1>
  }
  func.func private @dynamic_index_in_dim_19(%arg0: tensor<10x1x76xf64>, %arg1: tensor<ui32>) -> tensor<1x76xf64> {
    %c = stablehlo.constant dense<0> : tensor<ui32>
    %c_0 = stablehlo.constant dense<0> : tensor<ui32>
    %0 = stablehlo.dynamic_slice %arg0, %arg1, %c, %c_0, sizes = [1, 1, 76] : (tensor<10x1x76xf64>, tensor<ui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1x76xf64>
    %1 = stablehlo.reshape %0 : (tensor<1x1x76xf64>) -> tensor<1x76xf64>
    return %1 : tensor<1x76xf64>
  }
  func.func private @dynamic_index_in_dim_20(%arg0: tensor<10x1x1280xf64>, %arg1: tensor<ui32>) -> tensor<1x1280xf64> {
    %c = stablehlo.constant dense<0> : tensor<ui32>
    %c_0 = stablehlo.constant dense<0> : tensor<ui32>
    %0 = stablehlo.dynamic_slice %arg0, %arg1, %c, %c_0, sizes = [1, 1, 1280] : (tensor<10x1x1280xf64>, tensor<ui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1x1280xf64>
    %1 = stablehlo.reshape %0 : (tensor<1x1x1280xf64>) -> tensor<1x1280xf64>
    return %1 : tensor<1x1280xf64>
  }
  func.func private @dynamic_index_in_dim_21(%arg0: tensor<10xf64>, %arg1: tensor<ui32>) -> tensor<f64> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<10xf64>, tensor<ui32>) -> tensor<1xf64>
    %1 = stablehlo.reshape %0 : (tensor<1xf64>) -> tensor<f64>
    return %1 : tensor<f64>
  }
  func.func private @_solve_one(%arg0: tensor<76xf64>, %arg1: tensor<76xf64>, %arg2: tensor<76xf64>, %arg3: tensor<76xf64>, %arg4: tensor<76xf64>, %arg5: tensor<1xf64>, %arg6: tensor<76xi32>, %arg7: tensor<6144x4xui32>, %arg8: tensor<6144x4xf32>, %arg9: tensor<6144xui32>, %arg10: tensor<1280xui32>, %arg11: tensor<ui32>, %arg12: tensor<6144x4xui32>, %arg13: tensor<6144x4xf32>, %arg14: tensor<6144xui32>, %arg15: tensor<76xui32>, %arg16: tensor<ui32>, %arg17: tensor<1280xui32>, %arg18: tensor<ui32>, %arg19: tensor<76xui32>, %arg20: tensor<ui32>, %arg21: tensor<76xf32>, %arg22: tensor<1x1280xf64>, %arg23: tensor<1x76xf64>, %arg24: tensor<1xf64>, %arg25: tensor<1x528xf64>, %arg26: tensor<76xui32>, %arg27: tensor<ui32>, %arg28: tensor<78xui32>, %arg29: tensor<79xui32>, %arg30: tensor<86x8xui32>, %arg31: tensor<39xui32>, %arg32: tensor<40xui32>, %arg33: tensor<49x8xui32>, %arg34: tensor<2xui32>, %arg35: tensor<1x24xui32>, %arg36: tensor<2xui32>, %arg37: tensor<528xui32>, %arg38: tensor<1x76xf64>, %arg39: tensor<1x1280xf64>, %arg40: tensor<f64>, %arg41: tensor<i1>, %arg42: tensor<f64>, %arg43: tensor<f64>, %arg44: tensor<f64>) -> (tensor<1x1280xf64>, tensor<1x76xf64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<i1>, tensor<f64>) {
    %cst = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %0 = stablehlo.reduce(%arg5 init: %cst) applies stablehlo.add across dimensions = [0] : (tensor<1xf64>, tensor<f64>) -> tensor<f64>
    %1 = stablehlo.divide %arg42, %0 : tensor<f64>
    %cst_0 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %2 = stablehlo.reduce(%arg5 init: %cst_0) applies stablehlo.add across dimensions = [0] : (tensor<1xf64>, tensor<f64>) -> tensor<f64>
    %3 = stablehlo.divide %arg43, %2 : tensor<f64>
    %cst_1 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %4 = stablehlo.reduce(%arg5 init: %cst_1) applies stablehlo.add across dimensions = [0] : (tensor<1xf64>, tensor<f64>) -> tensor<f64>
    %5 = stablehlo.divide %arg44, %4 : tensor<f64>
    %6 = stablehlo.reshape %arg22 : (tensor<1x1280xf64>) -> tensor<1280xf64>
    %7 = stablehlo.reshape %arg23 : (tensor<1x76xf64>) -> tensor<76xf64>
    %8 = stablehlo.reshape %arg24 : (tensor<1xf64>) -> tensor<f64>
    %9 = stablehlo.reshape %arg38 : (tensor<1x76xf64>) -> tensor<76xf64>
    %10 = stablehlo.reshape %arg39 : (tensor<1x1280xf64>) -> tensor<1280xf64>
    %11 = stablehlo.reshape %arg25 : (tensor<1x528xf64>) -> tensor<528xf64>
    %12 = stablehlo.multiply %10, %6 : tensor<1280xf64>
    %cst_2 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %13 = stablehlo.broadcast_in_dim %cst_2, dims = [] : (tensor<f64>) -> tensor<76xf64>
    %cst_3 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %cst_4 = stablehlo.constant dense<0x7FF0000000000000> : tensor<f64>
    %14 = stablehlo.add %cst_3, %cst_4 : tensor<f64>
    %cst_5 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %cst_6 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %15 = stablehlo.compare EQ, %cst_5, %cst_6, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
    %cst_7 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %c = stablehlo.constant dense<0> : tensor<i64>
    %cst_8 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %cst_9 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %cst_10 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %c_11 = stablehlo.constant dense<0> : tensor<i64>
    %16:40 = stablehlo.while(%iterArg = %cst_7, %iterArg_35 = %12, %iterArg_36 = %8, %iterArg_37 = %arg20, %iterArg_38 = %arg19, %iterArg_39 = %6, %iterArg_40 = %arg18, %iterArg_41 = %arg17, %iterArg_42 = %arg7, %iterArg_43 = %arg8, %iterArg_44 = %arg10, %iterArg_45 = %arg16, %iterArg_46 = %arg14, %iterArg_47 = %arg12, %iterArg_48 = %arg13, %iterArg_49 = %arg21, %iterArg_50 = %arg3, %iterArg_51 = %9, %iterArg_52 = %arg4, %iterArg_53 = %7, %iterArg_54 = %arg1, %iterArg_55 = %arg11, %iterArg_56 = %arg9, %iterArg_57 = %arg40, %iterArg_58 = %arg0, %iterArg_59 = %3, %iterArg_60 = %5, %iterArg_61 = %1, %iterArg_62 = %c_11, %iterArg_63 = %c, %iterArg_64 = %12, %iterArg_65 = %13, %iterArg_66 = %13, %iterArg_67 = %12, %iterArg_68 = %cst_8, %iterArg_69 = %14, %iterArg_70 = %cst_9, %iterArg_71 = %15, %iterArg_72 = %arg40, %iterArg_73 = %cst_10) : tensor<f64>, tensor<1280xf64>, tensor<f64>, tensor<ui32>, tensor<76xui32>, tensor<1280xf64>, tensor<ui32>, tensor<1280xui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<1280xui32>, tensor<ui32>, tensor<6144xui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<76xf32>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<ui32>, tensor<6144xui32>, tensor<f64>, tensor<76xf64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<i64>, tensor<i64>, tensor<1280xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1280xf64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<i1>, tensor<f64>, tensor<f64>
    cond {
      %c_74 = stablehlo.constant dense<25> : tensor<i64>
      %76 = stablehlo.compare LT, %iterArg_62, %c_74, SIGNED : (tensor<i64>, tensor<i64>) -> tensor<i1>
      stablehlo.return %76 : tensor<i1>
    } do {
      %76:11 = func.call @closed_call_22(%iterArg, %iterArg_35, %iterArg_36, %iterArg_37, %iterArg_38, %iterArg_39, %iterArg_40, %iterArg_41, %iterArg_42, %iterArg_43, %iterArg_44, %iterArg_45, %iterArg_46, %iterArg_47, %iterArg_48, %iterArg_49, %iterArg_50, %iterArg_51, %iterArg_52, %iterArg_53, %iterArg_54, %iterArg_55, %iterArg_56, %iterArg_57, %iterArg_58, %iterArg_59, %iterArg_60, %iterArg_61, %iterArg_63, %iterArg_64, %iterArg_65, %iterArg_66, %iterArg_67, %iterArg_68, %iterArg_69, %iterArg_70, %iterArg_71, %iterArg_72, %iterArg_73) : (tensor<f64>, tensor<1280xf64>, tensor<f64>, tensor<ui32>, tensor<76xui32>, tensor<1280xf64>, tensor<ui32>, tensor<1280xui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<1280xui32>, tensor<ui32>, tensor<6144xui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<76xf32>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<ui32>, tensor<6144xui32>, tensor<f64>, tensor<76xf64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<i64>, tensor<1280xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1280xf64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<i1>, tensor<f64>, tensor<f64>) -> (tensor<i64>, tensor<1280xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1280xf64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<i1>, tensor<f64>, tensor<f64>)
      %c_74 = stablehlo.constant dense<1> : tensor<i64>
      %77 = stablehlo.add %iterArg_62, %c_74 : tensor<i64>
      stablehlo.return %iterArg, %iterArg_35, %iterArg_36, %iterArg_37, %iterArg_38, %iterArg_39, %iterArg_40, %iterArg_41, %iterArg_42, %iterArg_43, %iterArg_44, %iterArg_45, %iterArg_46, %iterArg_47, %iterArg_48, %iterArg_49, %iterArg_50, %iterArg_51, %iterArg_52, %iterArg_53, %iterArg_54, %iterArg_55, %iterArg_56, %iterArg_57, %iterArg_58, %iterArg_59, %iterArg_60, %iterArg_61, %77, %76#0, %76#1, %76#2, %76#3, %76#4, %76#5, %76#6, %76#7, %76#8, %76#9, %76#10 : tensor<f64>, tensor<1280xf64>, tensor<f64>, tensor<ui32>, tensor<76xui32>, tensor<1280xf64>, tensor<ui32>, tensor<1280xui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<1280xui32>, tensor<ui32>, tensor<6144xui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<76xf32>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<ui32>, tensor<6144xui32>, tensor<f64>, tensor<76xf64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<i64>, tensor<i64>, tensor<1280xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1280xf64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<i1>, tensor<f64>, tensor<f64>
    }
    %cst_12 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %17 = stablehlo.broadcast_in_dim %cst_12, dims = [] : (tensor<f64>) -> tensor<76xf64>
    %18 = stablehlo.maximum %16#31, %17 : tensor<76xf64>
    %cst_13 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %19 = stablehlo.broadcast_in_dim %cst_13, dims = [] : (tensor<f64>) -> tensor<1280xf64>
    %20 = stablehlo.compare GT, %6, %19, FLOAT : (tensor<1280xf64>, tensor<1280xf64>) -> tensor<1280xi1>
    %21 = stablehlo.divide %16#30, %6 : tensor<1280xf64>
    %22 = call @_where_55(%20, %21, %10) : (tensor<1280xi1>, tensor<1280xf64>, tensor<1280xf64>) -> tensor<1280xf64>
    %cst_14 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %23 = stablehlo.broadcast_in_dim %cst_14, dims = [] : (tensor<f64>) -> tensor<76xf64>
    %24 = stablehlo.maximum %18, %23 : tensor<76xf64>
    %25 = stablehlo.divide %arg3, %9 : tensor<76xf64>
    %26 = stablehlo.multiply %24, %25 : tensor<76xf64>
    %27 = stablehlo.multiply %26, %26 : tensor<76xf64>
    %28 = stablehlo.multiply %27, %26 : tensor<76xf64>
    %29 = stablehlo.multiply %28, %26 : tensor<76xf64>
    %30 = stablehlo.multiply %arg4, %28 : tensor<76xf64>
    %31 = stablehlo.multiply %30, %25 : tensor<76xf64>
    %32 = stablehlo.add %arg1, %29 : tensor<76xf64>
    %cst_15 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %33 = stablehlo.broadcast_in_dim %cst_15, dims = [] : (tensor<f64>) -> tensor<76xf64>
    %34 = stablehlo.maximum %16#31, %33 : tensor<76xf64>
    %35 = stablehlo.divide %arg3, %9 : tensor<76xf64>
    %36 = stablehlo.multiply %34, %35 : tensor<76xf64>
    %37 = stablehlo.multiply %36, %36 : tensor<76xf64>
    %38 = stablehlo.multiply %37, %36 : tensor<76xf64>
    %39 = stablehlo.multiply %38, %36 : tensor<76xf64>
    %40 = stablehlo.multiply %arg4, %38 : tensor<76xf64>
    %41 = stablehlo.multiply %40, %35 : tensor<76xf64>
    %42 = stablehlo.add %arg0, %39 : tensor<76xf64>
    %cst_16 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %43 = stablehlo.broadcast_in_dim %cst_16, dims = [] : (tensor<f64>) -> tensor<76xf64>
    %44 = stablehlo.maximum %16#31, %43 : tensor<76xf64>
    %45 = stablehlo.multiply %44, %42 : tensor<76xf64>
    %cst_17 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %46 = stablehlo.broadcast_in_dim %cst_17, dims = [] : (tensor<f64>) -> tensor<76xf64>
    %cst_18 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %cst_19 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %47:2 = stablehlo.reduce(%45 init: %cst_18), (%46 init: %cst_19) across dimensions = [0] : (tensor<76xf64>, tensor<76xf64>, tensor<f64>, tensor<f64>) -> (tensor<f64>, tensor<f64>)
     reducer(%arg45: tensor<f64>, %arg47: tensor<f64>) (%arg46: tensor<f64>, %arg48: tensor<f64>)  {
      %76 = stablehlo.add %arg45, %arg47 : tensor<f64>
      %77 = stablehlo.add %arg46, %arg48 : tensor<f64>
      stablehlo.return %76, %77 : tensor<f64>, tensor<f64>
    }
    %48 = stablehlo.add %47#0, %47#1 : tensor<f64>
    %cst_20 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %49 = stablehlo.broadcast_in_dim %cst_20, dims = [] : (tensor<f64>) -> tensor<528xf64>
    %c_21 = stablehlo.constant dense<1> : tensor<ui32>
    %c_22 = stablehlo.constant dense<0> : tensor<ui32>
    %50:16 = stablehlo.while(%iterArg = %c_21, %iterArg_35 = %arg27, %iterArg_36 = %arg26, %iterArg_37 = %32, %iterArg_38 = %arg28, %iterArg_39 = %arg29, %iterArg_40 = %arg30, %iterArg_41 = %arg34, %iterArg_42 = %arg35, %iterArg_43 = %arg31, %iterArg_44 = %arg32, %iterArg_45 = %arg33, %iterArg_46 = %arg36, %iterArg_47 = %arg37, %iterArg_48 = %c_22, %iterArg_49 = %49) : tensor<ui32>, tensor<ui32>, tensor<76xui32>, tensor<76xf64>, tensor<78xui32>, tensor<79xui32>, tensor<86x8xui32>, tensor<2xui32>, tensor<1x24xui32>, tensor<39xui32>, tensor<40xui32>, tensor<49x8xui32>, tensor<2xui32>, tensor<528xui32>, tensor<ui32>, tensor<528xf64>
    cond {
      %76 = stablehlo.compare LT, %iterArg_48, %iterArg, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
      stablehlo.return %76 : tensor<i1>
    } do {
      %c_50 = stablehlo.constant dense<1> : tensor<ui32>
      %76 = stablehlo.add %iterArg_48, %c_50 : tensor<ui32>
      %cst_51 = stablehlo.constant dense<0x7FF0000000000000> : tensor<f64>
      %77 = stablehlo.broadcast_in_dim %cst_51, dims = [] : (tensor<f64>) -> tensor<143xf64>
      %c_52 = stablehlo.constant dense<0> : tensor<ui32>
      %78:5 = stablehlo.while(%iterArg_56 = %iterArg_35, %iterArg_57 = %iterArg_36, %iterArg_58 = %iterArg_37, %iterArg_59 = %c_52, %iterArg_60 = %77) : tensor<ui32>, tensor<76xui32>, tensor<76xf64>, tensor<ui32>, tensor<143xf64>
      cond {
        %84 = stablehlo.compare LT, %iterArg_59, %iterArg_56, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
        stablehlo.return %84 : tensor<i1>
      } do {
        %c_61 = stablehlo.constant dense<1> : tensor<ui32>
        %84 = stablehlo.add %iterArg_59, %c_61 : tensor<ui32>
        %85 = func.call @dynamic_index_in_dim_25(%iterArg_57, %iterArg_59) : (tensor<76xui32>, tensor<ui32>) -> tensor<ui32>
        %86 = func.call @dynamic_index_in_dim_56(%iterArg_60, %85) : (tensor<143xf64>, tensor<ui32>) -> tensor<f64>
        %87 = func.call @dynamic_index_in_dim_26(%iterArg_58, %iterArg_59) : (tensor<76xf64>, tensor<ui32>) -> tensor<f64>
        %88 = stablehlo.compare LT, %87, %86, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
        %89 = stablehlo.select %88, %87, %86 : tensor<i1>, tensor<f64>
        %90 = func.call @dynamic_update_index_in_dim_57(%iterArg_60, %89, %85) : (tensor<143xf64>, tensor<f64>, tensor<ui32>) -> tensor<143xf64>
        stablehlo.return %iterArg_56, %iterArg_57, %iterArg_58, %84, %90 : tensor<ui32>, tensor<76xui32>, tensor<76xf64>, tensor<ui32>, tensor<143xf64>
      }
      %c_53 = stablehlo.constant dense<78> : tensor<ui32>
      %c_54 = stablehlo.constant dense<0> : tensor<ui32>
      %79:6 = stablehlo.while(%iterArg_56 = %c_53, %iterArg_57 = %iterArg_38, %iterArg_58 = %iterArg_39, %iterArg_59 = %iterArg_40, %iterArg_60 = %c_54, %iterArg_61 = %78#4) : tensor<ui32>, tensor<78xui32>, tensor<79xui32>, tensor<86x8xui32>, tensor<ui32>, tensor<143xf64>
      cond {
        %84 = stablehlo.compare LT, %iterArg_60, %iterArg_56, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
        stablehlo.return %84 : tensor<i1>
      } do {
        %c_62 = stablehlo.constant dense<1> : tensor<ui32>
        %84 = stablehlo.add %iterArg_60, %c_62 : tensor<ui32>
        %85 = func.call @dynamic_index_in_dim_58(%iterArg_57, %iterArg_60) : (tensor<78xui32>, tensor<ui32>) -> tensor<ui32>
        %86 = func.call @dynamic_index_in_dim_59(%iterArg_58, %iterArg_60) : (tensor<79xui32>, tensor<ui32>) -> tensor<ui32>
        %c_63 = stablehlo.constant dense<1> : tensor<ui32>
        %87 = stablehlo.add %iterArg_60, %c_63 : tensor<ui32>
        %88 = func.call @dynamic_index_in_dim_59(%iterArg_58, %87) : (tensor<79xui32>, tensor<ui32>) -> tensor<ui32>
        %89 = func.call @dynamic_index_in_dim_56(%iterArg_61, %85) : (tensor<143xf64>, tensor<ui32>) -> tensor<f64>
        %90:5 = stablehlo.while(%iterArg_64 = %88, %iterArg_65 = %iterArg_59, %iterArg_66 = %iterArg_61, %iterArg_67 = %86, %iterArg_68 = %89) : tensor<ui32>, tensor<86x8xui32>, tensor<143xf64>, tensor<ui32>, tensor<f64>
        cond {
          %92 = stablehlo.compare LT, %iterArg_67, %iterArg_64, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
          stablehlo.return %92 : tensor<i1>
        } do {
          %c_69 = stablehlo.constant dense<1> : tensor<ui32>
          %92 = stablehlo.add %iterArg_67, %c_69 : tensor<ui32>
          %c_70 = stablehlo.constant dense<0> : tensor<ui32>
          %93 = stablehlo.dynamic_slice %iterArg_65, %iterArg_67, %c_70, sizes = [1, 1] : (tensor<86x8xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
          %94 = stablehlo.reshape %93 : (tensor<1x1xui32>) -> tensor<ui32>
          %c_71 = stablehlo.constant dense<1> : tensor<ui32>
          %95 = stablehlo.dynamic_slice %iterArg_65, %iterArg_67, %c_71, sizes = [1, 1] : (tensor<86x8xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
          %96 = stablehlo.reshape %95 : (tensor<1x1xui32>) -> tensor<ui32>
          %c_72 = stablehlo.constant dense<2> : tensor<ui32>
          %97 = stablehlo.dynamic_slice %iterArg_65, %iterArg_67, %c_72, sizes = [1, 1] : (tensor<86x8xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
          %98 = stablehlo.reshape %97 : (tensor<1x1xui32>) -> tensor<ui32>
          %c_73 = stablehlo.constant dense<3> : tensor<ui32>
          %99 = stablehlo.dynamic_slice %iterArg_65, %iterArg_67, %c_73, sizes = [1, 1] : (tensor<86x8xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
          %100 = stablehlo.reshape %99 : (tensor<1x1xui32>) -> tensor<ui32>
          %c_74 = stablehlo.constant dense<4> : tensor<ui32>
          %101 = stablehlo.dynamic_slice %iterArg_65, %iterArg_67, %c_74, sizes = [1, 1] : (tensor<86x8xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
          %102 = stablehlo.reshape %101 : (tensor<1x1xui32>) -> tensor<ui32>
          %c_75 = stablehlo.constant dense<5> : tensor<ui32>
          %103 = stablehlo.dynamic_slice %iterArg_65, %iterArg_67, %c_75, sizes = [1, 1] : (tensor<86x8xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
          %104 = stablehlo.reshape %103 : (tensor<1x1xui32>) -> tensor<ui32>
          %c_76 = stablehlo.constant dense<6> : tensor<ui32>
          %105 = stablehlo.dynamic_slice %iterArg_65, %iterArg_67, %c_76, sizes = [1, 1] : (tensor<86x8xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
          %106 = stablehlo.reshape %105 : (tensor<1x1xui32>) -> tensor<ui32>
          %c_77 = stablehlo.constant dense<7> : tensor<ui32>
          %107 = stablehlo.dynamic_slice %iterArg_65, %iterArg_67, %c_77, sizes = [1, 1] : (tensor<86x8xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
          %108 = stablehlo.reshape %107 : (tensor<1x1xui32>) -> tensor<ui32>
          %109 = func.call @dynamic_index_in_dim_56(%iterArg_66, %94) : (tensor<143xf64>, tensor<ui32>) -> tensor<f64>
          %110 = func.call @dynamic_index_in_dim_56(%iterArg_66, %102) : (tensor<143xf64>, tensor<ui32>) -> tensor<f64>
          %111 = stablehlo.add %109, %110 : tensor<f64>
          %112 = func.call @dynamic_index_in_dim_56(%iterArg_66, %96) : (tensor<143xf64>, tensor<ui32>) -> tensor<f64>
          %113 = func.call @dynamic_index_in_dim_56(%iterArg_66, %104) : (tensor<143xf64>, tensor<ui32>) -> tensor<f64>
          %114 = stablehlo.add %112, %113 : tensor<f64>
          %115 = func.call @dynamic_index_in_dim_56(%iterArg_66, %98) : (tensor<143xf64>, tensor<ui32>) -> tensor<f64>
          %116 = func.call @dynamic_index_in_dim_56(%iterArg_66, %106) : (tensor<143xf64>, tensor<ui32>) -> tensor<f64>
          %117 = stablehlo.add %115, %116 : tensor<f64>
          %118 = func.call @dynamic_index_in_dim_56(%iterArg_66, %100) : (tensor<143xf64>, tensor<ui32>) -> tensor<f64>
          %119 = func.call @dynamic_index_in_dim_56(%iterArg_66, %108) : (tensor<143xf64>, tensor<ui32>) -> tensor<f64>
          %120 = stablehlo.add %118, %119 : tensor<f64>
          %121 = stablehlo.compare LT, %114, %111, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
          %122 = stablehlo.select %121, %114, %111 : tensor<i1>, tensor<f64>
          %123 = stablehlo.compare LT, %120, %117, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
          %124 = stablehlo.select %123, %120, %117 : tensor<i1>, tensor<f64>
          %125 = stablehlo.compare LT, %124, %122, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
          %126 = stablehlo.select %125, %124, %122 : tensor<i1>, tensor<f64>
          %127 = stablehlo.compare LT, %126, %iterArg_68, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
          %128 = stablehlo.select %127, %126, %iterArg_68 : tensor<i1>, tensor<f64>
          stablehlo.return %iterArg_64, %iterArg_65, %iterArg_66, %92, %128 : tensor<ui32>, tensor<86x8xui32>, tensor<143xf64>, tensor<ui32>, tensor<f64>
        }
        %91 = func.call @dynamic_update_index_in_dim_57(%iterArg_61, %90#4, %85) : (tensor<143xf64>, tensor<f64>, tensor<ui32>) -> tensor<143xf64>
        stablehlo.return %iterArg_56, %iterArg_57, %iterArg_58, %iterArg_59, %84, %91 : tensor<ui32>, tensor<78xui32>, tensor<79xui32>, tensor<86x8xui32>, tensor<ui32>, tensor<143xf64>
      }
      %80 = func.call @dynamic_index_in_dim_60(%iterArg_41, %iterArg_48) : (tensor<2xui32>, tensor<ui32>) -> tensor<ui32>
      %c_55 = stablehlo.constant dense<1> : tensor<ui32>
      %81 = stablehlo.add %iterArg_48, %c_55 : tensor<ui32>
      %82 = func.call @dynamic_index_in_dim_60(%iterArg_41, %81) : (tensor<2xui32>, tensor<ui32>) -> tensor<ui32>
      %83:10 = stablehlo.while(%iterArg_56 = %82, %iterArg_57 = %iterArg_42, %iterArg_58 = %iterArg_43, %iterArg_59 = %iterArg_44, %iterArg_60 = %iterArg_45, %iterArg_61 = %79#5, %iterArg_62 = %iterArg_46, %iterArg_63 = %iterArg_47, %iterArg_64 = %80, %iterArg_65 = %iterArg_49) : tensor<ui32>, tensor<1x24xui32>, tensor<39xui32>, tensor<40xui32>, tensor<49x8xui32>, tensor<143xf64>, tensor<2xui32>, tensor<528xui32>, tensor<ui32>, tensor<528xf64>
      cond {
        %84 = stablehlo.compare LT, %iterArg_64, %iterArg_56, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
        stablehlo.return %84 : tensor<i1>
      } do {
        %c_66 = stablehlo.constant dense<1> : tensor<ui32>
        %84 = stablehlo.add %iterArg_64, %c_66 : tensor<ui32>
        %85 = stablehlo.iota dim = 0 : tensor<24xui32>
        %86 = stablehlo.broadcast_in_dim %85, dims = [0] : (tensor<24xui32>) -> tensor<24x1xui32>
        %87 = func.call @dynamic_index_in_dim_61(%iterArg_57, %iterArg_64) : (tensor<1x24xui32>, tensor<ui32>) -> tensor<24xui32>
        %88 = stablehlo.broadcast_in_dim %87, dims = [1] : (tensor<24xui32>) -> tensor<1x24xui32>
        %89 = stablehlo.broadcast_in_dim %86, dims = [0, 1] : (tensor<24x1xui32>) -> tensor<24x24xui32>
        %90 = stablehlo.broadcast_in_dim %88, dims = [0, 1] : (tensor<1x24xui32>) -> tensor<24x24xui32>
        %91 = stablehlo.compare EQ, %89, %90, UNSIGNED : (tensor<24x24xui32>, tensor<24x24xui32>) -> tensor<24x24xi1>
        %cst_67 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
        %cst_68 = stablehlo.constant dense<0x7FF0000000000000> : tensor<f64>
        %92 = func.call @_where_62(%91, %cst_67, %cst_68) : (tensor<24x24xi1>, tensor<f64>, tensor<f64>) -> tensor<24x24xf64>
        %c_69 = stablehlo.constant dense<39> : tensor<ui32>
        %c_70 = stablehlo.constant dense<0> : tensor<ui32>
        %93:7 = stablehlo.while(%iterArg_72 = %c_69, %iterArg_73 = %iterArg_58, %iterArg_74 = %iterArg_59, %iterArg_75 = %iterArg_60, %iterArg_76 = %iterArg_61, %iterArg_77 = %c_70, %iterArg_78 = %92) : tensor<ui32>, tensor<39xui32>, tensor<40xui32>, tensor<49x8xui32>, tensor<143xf64>, tensor<ui32>, tensor<24x24xf64>
        cond {
          %99 = stablehlo.compare LT, %iterArg_77, %iterArg_72, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
          stablehlo.return %99 : tensor<i1>
        } do {
          %c_79 = stablehlo.constant dense<1> : tensor<ui32>
          %99 = stablehlo.add %iterArg_77, %c_79 : tensor<ui32>
          %100 = func.call @dynamic_index_in_dim_63(%iterArg_73, %iterArg_77) : (tensor<39xui32>, tensor<ui32>) -> tensor<ui32>
          %101 = func.call @dynamic_index_in_dim_64(%iterArg_74, %iterArg_77) : (tensor<40xui32>, tensor<ui32>) -> tensor<ui32>
          %c_80 = stablehlo.constant dense<1> : tensor<ui32>
          %102 = stablehlo.add %iterArg_77, %c_80 : tensor<ui32>
          %103 = func.call @dynamic_index_in_dim_64(%iterArg_74, %102) : (tensor<40xui32>, tensor<ui32>) -> tensor<ui32>
          %104 = func.call @dynamic_index_in_dim_65(%iterArg_78, %100) : (tensor<24x24xf64>, tensor<ui32>) -> tensor<24xf64>
          %105:6 = stablehlo.while(%iterArg_81 = %103, %iterArg_82 = %iterArg_75, %iterArg_83 = %iterArg_78, %iterArg_84 = %iterArg_76, %iterArg_85 = %101, %iterArg_86 = %104) : tensor<ui32>, tensor<49x8xui32>, tensor<24x24xf64>, tensor<143xf64>, tensor<ui32>, tensor<24xf64>
          cond {
            %107 = stablehlo.compare LT, %iterArg_85, %iterArg_81, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
            stablehlo.return %107 : tensor<i1>
          } do {
            %c_87 = stablehlo.constant dense<1> : tensor<ui32>
            %107 = stablehlo.add %iterArg_85, %c_87 : tensor<ui32>
            %c_88 = stablehlo.constant dense<0> : tensor<ui32>
            %108 = stablehlo.dynamic_slice %iterArg_82, %iterArg_85, %c_88, sizes = [1, 1] : (tensor<49x8xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
            %109 = stablehlo.reshape %108 : (tensor<1x1xui32>) -> tensor<ui32>
            %c_89 = stablehlo.constant dense<1> : tensor<ui32>
            %110 = stablehlo.dynamic_slice %iterArg_82, %iterArg_85, %c_89, sizes = [1, 1] : (tensor<49x8xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
            %111 = stablehlo.reshape %110 : (tensor<1x1xui32>) -> tensor<ui32>
            %c_90 = stablehlo.constant dense<2> : tensor<ui32>
            %112 = stablehlo.dynamic_slice %iterArg_82, %iterArg_85, %c_90, sizes = [1, 1] : (tensor<49x8xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
            %113 = stablehlo.reshape %112 : (tensor<1x1xui32>) -> tensor<ui32>
            %c_91 = stablehlo.constant dense<3> : tensor<ui32>
            %114 = stablehlo.dynamic_slice %iterArg_82, %iterArg_85, %c_91, sizes = [1, 1] : (tensor<49x8xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
            %115 = stablehlo.reshape %114 : (tensor<1x1xui32>) -> tensor<ui32>
            %c_92 = stablehlo.constant dense<4> : tensor<ui32>
            %116 = stablehlo.dynamic_slice %iterArg_82, %iterArg_85, %c_92, sizes = [1, 1] : (tensor<49x8xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
            %117 = stablehlo.reshape %116 : (tensor<1x1xui32>) -> tensor<ui32>
            %c_93 = stablehlo.constant dense<5> : tensor<ui32>
            %118 = stablehlo.dynamic_slice %iterArg_82, %iterArg_85, %c_93, sizes = [1, 1] : (tensor<49x8xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
            %119 = stablehlo.reshape %118 : (tensor<1x1xui32>) -> tensor<ui32>
            %c_94 = stablehlo.constant dense<6> : tensor<ui32>
            %120 = stablehlo.dynamic_slice %iterArg_82, %iterArg_85, %c_94, sizes = [1, 1] : (tensor<49x8xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
            %121 = stablehlo.reshape %120 : (tensor<1x1xui32>) -> tensor<ui32>
            %c_95 = stablehlo.constant dense<7> : tensor<ui32>
            %122 = stablehlo.dynamic_slice %iterArg_82, %iterArg_85, %c_95, sizes = [1, 1] : (tensor<49x8xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
            %123 = stablehlo.reshape %122 : (tensor<1x1xui32>) -> tensor<ui32>
            %124 = func.call @dynamic_index_in_dim_65(%iterArg_83, %109) : (tensor<24x24xf64>, tensor<ui32>) -> tensor<24xf64>
            %125 = func.call @dynamic_index_in_dim_56(%iterArg_84, %117) : (tensor<143xf64>, tensor<ui32>) -> tensor<f64>
            %126 = stablehlo.broadcast_in_dim %125, dims = [] : (tensor<f64>) -> tensor<24xf64>
            %127 = stablehlo.add %124, %126 : tensor<24xf64>
            %128 = func.call @dynamic_index_in_dim_65(%iterArg_83, %111) : (tensor<24x24xf64>, tensor<ui32>) -> tensor<24xf64>
            %129 = func.call @dynamic_index_in_dim_56(%iterArg_84, %119) : (tensor<143xf64>, tensor<ui32>) -> tensor<f64>
            %130 = stablehlo.broadcast_in_dim %129, dims = [] : (tensor<f64>) -> tensor<24xf64>
            %131 = stablehlo.add %128, %130 : tensor<24xf64>
            %132 = func.call @dynamic_index_in_dim_65(%iterArg_83, %113) : (tensor<24x24xf64>, tensor<ui32>) -> tensor<24xf64>
            %133 = func.call @dynamic_index_in_dim_56(%iterArg_84, %121) : (tensor<143xf64>, tensor<ui32>) -> tensor<f64>
            %134 = stablehlo.broadcast_in_dim %133, dims = [] : (tensor<f64>) -> tensor<24xf64>
            %135 = stablehlo.add %132, %134 : tensor<24xf64>
            %136 = func.call @dynamic_index_in_dim_65(%iterArg_83, %115) : (tensor<24x24xf64>, tensor<ui32>) -> tensor<24xf64>
            %137 = func.call @dynamic_index_in_dim_56(%iterArg_84, %123) : (tensor<143xf64>, tensor<ui32>) -> tensor<f64>
            %138 = stablehlo.broadcast_in_dim %137, dims = [] : (tensor<f64>) -> tensor<24xf64>
            %139 = stablehlo.add %136, %138 : tensor<24xf64>
            %140 = stablehlo.compare LT, %131, %127, FLOAT : (tensor<24xf64>, tensor<24xf64>) -> tensor<24xi1>
            %141 = stablehlo.select %140, %131, %127 : tensor<24xi1>, tensor<24xf64>
            %142 = stablehlo.compare LT, %139, %135, FLOAT : (tensor<24xf64>, tensor<24xf64>) -> tensor<24xi1>
            %143 = stablehlo.select %142, %139, %135 : tensor<24xi1>, tensor<24xf64>
            %144 = stablehlo.compare LT, %143, %141, FLOAT : (tensor<24xf64>, tensor<24xf64>) -> tensor<24xi1>
            %145 = stablehlo.select %144, %143, %141 : tensor<24xi1>, tensor<24xf64>
            %146 = stablehlo.compare LT, %145, %iterArg_86, FLOAT : (tensor<24xf64>, tensor<24xf64>) -> tensor<24xi1>
            %147 = stablehlo.select %146, %145, %iterArg_86 : tensor<24xi1>, tensor<24xf64>
            stablehlo.return %iterArg_81, %iterArg_82, %iterArg_83, %iterArg_84, %107, %147 : tensor<ui32>, tensor<49x8xui32>, tensor<24x24xf64>, tensor<143xf64>, tensor<ui32>, tensor<24xf64>
          }
          %106 = func.call @dynamic_update_index_in_dim_66(%iterArg_78, %105#5, %100) : (tensor<24x24xf64>, tensor<24xf64>, tensor<ui32>) -> tensor<24x24xf64>
          stablehlo.return %iterArg_72, %iterArg_73, %iterArg_74, %iterArg_75, %iterArg_76, %99, %106 : tensor<ui32>, tensor<39xui32>, tensor<40xui32>, tensor<49x8xui32>, tensor<143xf64>, tensor<ui32>, tensor<24x24xf64>
        }
        %94 = stablehlo.reshape %93#6 : (tensor<24x24xf64>) -> tensor<576xf64>
        %95 = func.call @dynamic_index_in_dim_60(%iterArg_62, %iterArg_64) : (tensor<2xui32>, tensor<ui32>) -> tensor<ui32>
        %c_71 = stablehlo.constant dense<1> : tensor<ui32>
        %96 = stablehlo.add %iterArg_64, %c_71 : tensor<ui32>
        %97 = func.call @dynamic_index_in_dim_60(%iterArg_62, %96) : (tensor<2xui32>, tensor<ui32>) -> tensor<ui32>
        %98:5 = stablehlo.while(%iterArg_72 = %97, %iterArg_73 = %iterArg_63, %iterArg_74 = %94, %iterArg_75 = %95, %iterArg_76 = %iterArg_65) : tensor<ui32>, tensor<528xui32>, tensor<576xf64>, tensor<ui32>, tensor<528xf64>
        cond {
          %99 = stablehlo.compare LT, %iterArg_75, %iterArg_72, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
          stablehlo.return %99 : tensor<i1>
        } do {
          %c_77 = stablehlo.constant dense<1> : tensor<ui32>
          %99 = stablehlo.add %iterArg_75, %c_77 : tensor<ui32>
          %100 = func.call @dynamic_index_in_dim_67(%iterArg_73, %iterArg_75) : (tensor<528xui32>, tensor<ui32>) -> tensor<ui32>
          %101 = func.call @dynamic_index_in_dim_68(%iterArg_74, %100) : (tensor<576xf64>, tensor<ui32>) -> tensor<f64>
          %102 = func.call @dynamic_update_index_in_dim_69(%iterArg_76, %101, %iterArg_75) : (tensor<528xf64>, tensor<f64>, tensor<ui32>) -> tensor<528xf64>
          stablehlo.return %iterArg_72, %iterArg_73, %iterArg_74, %99, %102 : tensor<ui32>, tensor<528xui32>, tensor<576xf64>, tensor<ui32>, tensor<528xf64>
        }
        stablehlo.return %iterArg_56, %iterArg_57, %iterArg_58, %iterArg_59, %iterArg_60, %iterArg_61, %iterArg_62, %iterArg_63, %84, %98#4 : tensor<ui32>, tensor<1x24xui32>, tensor<39xui32>, tensor<40xui32>, tensor<49x8xui32>, tensor<143xf64>, tensor<2xui32>, tensor<528xui32>, tensor<ui32>, tensor<528xf64>
      }
      stablehlo.return %iterArg, %iterArg_35, %iterArg_36, %iterArg_37, %iterArg_38, %iterArg_39, %iterArg_40, %iterArg_41, %iterArg_42, %iterArg_43, %iterArg_44, %iterArg_45, %iterArg_46, %iterArg_47, %76, %83#9 : tensor<ui32>, tensor<ui32>, tensor<76xui32>, tensor<76xf64>, tensor<78xui32>, tensor<79xui32>, tensor<86x8xui32>, tensor<2xui32>, tensor<1x24xui32>, tensor<39xui32>, tensor<40xui32>, tensor<49x8xui32>, tensor<2xui32>, tensor<528xui32>, tensor<ui32>, tensor<528xf64>
    }
    %51 = stablehlo.multiply %11, %50#15 : tensor<528xf64>
    %cst_23 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %52 = stablehlo.broadcast_in_dim %cst_23, dims = [] : (tensor<f64>) -> tensor<528xf64>
    %cst_24 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %cst_25 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %53:2 = stablehlo.reduce(%51 init: %cst_24), (%52 init: %cst_25) across dimensions = [0] : (tensor<528xf64>, tensor<528xf64>, tensor<f64>, tensor<f64>) -> (tensor<f64>, tensor<f64>)
     reducer(%arg45: tensor<f64>, %arg47: tensor<f64>) (%arg46: tensor<f64>, %arg48: tensor<f64>)  {
      %76 = stablehlo.add %arg45, %arg47 : tensor<f64>
      %77 = stablehlo.add %arg46, %arg48 : tensor<f64>
      stablehlo.return %76, %77 : tensor<f64>, tensor<f64>
    }
    %54 = stablehlo.add %53#0, %53#1 : tensor<f64>
    %55 = stablehlo.subtract %16#34, %54 : tensor<f64>
    %cst_26 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %56 = stablehlo.compare GT, %16#34, %cst_26, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
    %57 = stablehlo.divide %55, %16#34 : tensor<f64>
    %c_27 = stablehlo.constant dense<0> : tensor<i64>
    %58 = call @_where_17(%56, %57, %c_27) : (tensor<i1>, tensor<f64>, tensor<i64>) -> tensor<f64>
    %cst_28 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %59 = stablehlo.maximum %58, %cst_28 : tensor<f64>
    %60 = stablehlo.add %16#34, %59 : tensor<f64>
    %61 = stablehlo.is_finite %60 : (tensor<f64>) -> tensor<i1>
    %cst_29 = stablehlo.constant dense<0x7FF0000000000000> : tensor<f64>
    %62 = call @_where_23(%61, %59, %cst_29) : (tensor<i1>, tensor<f64>, tensor<f64>) -> tensor<f64>
    %63 = stablehlo.broadcast_in_dim %22, dims = [1] : (tensor<1280xf64>) -> tensor<1x1280xf64>
    %64 = stablehlo.broadcast_in_dim %18, dims = [1] : (tensor<76xf64>) -> tensor<1x76xf64>
    %65 = stablehlo.broadcast_in_dim %48, dims = [] : (tensor<f64>) -> tensor<1xf64>
    %66 = stablehlo.broadcast_in_dim %62, dims = [] : (tensor<f64>) -> tensor<1xf64>
    %67 = stablehlo.broadcast_in_dim %16#35, dims = [] : (tensor<f64>) -> tensor<1xf64>
    %68 = stablehlo.broadcast_in_dim %16#37, dims = [] : (tensor<i1>) -> tensor<1xi1>
    %69 = stablehlo.broadcast_in_dim %16#39, dims = [] : (tensor<f64>) -> tensor<1xf64>
    %70 = stablehlo.multiply %65, %arg5 : tensor<1xf64>
    %cst_30 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %71 = stablehlo.reduce(%70 init: %cst_30) applies stablehlo.add across dimensions = [0] : (tensor<1xf64>, tensor<f64>) -> tensor<f64>
    %cst_31 = stablehlo.constant dense<0xFFF0000000000000> : tensor<f64>
    %72 = stablehlo.reduce(%66 init: %cst_31) applies stablehlo.maximum across dimensions = [0] : (tensor<1xf64>, tensor<f64>) -> tensor<f64>
    %cst_32 = stablehlo.constant dense<0xFFF0000000000000> : tensor<f64>
    %73 = stablehlo.reduce(%67 init: %cst_32) applies stablehlo.maximum across dimensions = [0] : (tensor<1xf64>, tensor<f64>) -> tensor<f64>
    %c_33 = stablehlo.constant dense<false> : tensor<i1>
    %74 = stablehlo.reduce(%68 init: %c_33) applies stablehlo.maximum across dimensions = [0] : (tensor<1xi1>, tensor<i1>) -> tensor<i1>
    %cst_34 = stablehlo.constant dense<0x7FF0000000000000> : tensor<f64>
    %75 = stablehlo.reduce(%69 init: %cst_34) applies stablehlo.minimum across dimensions = [0] : (tensor<1xf64>, tensor<f64>) -> tensor<f64>
    return %63, %64, %71, %72, %73, %74, %75 : tensor<1x1280xf64>, tensor<1x76xf64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<i1>, tensor<f64>
  }
  func.func private @closed_call_22(%arg0: tensor<f64>, %arg1: tensor<1280xf64>, %arg2: tensor<f64>, %arg3: tensor<ui32>, %arg4: tensor<76xui32>, %arg5: tensor<1280xf64>, %arg6: tensor<ui32>, %arg7: tensor<1280xui32>, %arg8: tensor<6144x4xui32>, %arg9: tensor<6144x4xf32>, %arg10: tensor<1280xui32>, %arg11: tensor<ui32>, %arg12: tensor<6144xui32>, %arg13: tensor<6144x4xui32>, %arg14: tensor<6144x4xf32>, %arg15: tensor<76xf32>, %arg16: tensor<76xf64>, %arg17: tensor<76xf64>, %arg18: tensor<76xf64>, %arg19: tensor<76xf64>, %arg20: tensor<76xf64>, %arg21: tensor<ui32>, %arg22: tensor<6144xui32>, %arg23: tensor<f64>, %arg24: tensor<76xf64>, %arg25: tensor<f64>, %arg26: tensor<f64>, %arg27: tensor<f64>, %arg28: tensor<i64>, %arg29: tensor<1280xf64>, %arg30: tensor<76xf64>, %arg31: tensor<76xf64>, %arg32: tensor<1280xf64>, %arg33: tensor<f64>, %arg34: tensor<f64>, %arg35: tensor<f64>, %arg36: tensor<i1>, %arg37: tensor<f64>, %arg38: tensor<f64>) -> (tensor<i64>, tensor<1280xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1280xf64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<i1>, tensor<f64>, tensor<f64>) {
    %c = stablehlo.constant dense<1> : tensor<i64>
    %0 = stablehlo.add %arg28, %c : tensor<i64>
    %cst = stablehlo.constant dense<0.000000e+00> : tensor<f64>
    %1 = stablehlo.compare EQ, %arg0, %cst, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
    %c_0 = stablehlo.constant dense<false> : tensor<i1>
    %2 = stablehlo.reduce(%arg36 init: %c_0) applies stablehlo.or across dimensions = [] : (tensor<i1>, tensor<i1>) -> tensor<i1>
    %c_1 = stablehlo.constant dense<24> : tensor<i64>
    %3 = stablehlo.compare LE, %arg28, %c_1, SIGNED : (tensor<i64>, tensor<i64>) -> tensor<i1>
    %c_2 = stablehlo.constant dense<false> : tensor<i1>
    %4 = stablehlo.broadcast_in_dim %c_2, dims = [] : (tensor<i1>) -> tensor<i1>
    %5 = stablehlo.compare NE, %3, %4, UNSIGNED : (tensor<i1>, tensor<i1>) -> tensor<i1>
    %6 = stablehlo.convert %5 : tensor<i1>
    %7 = stablehlo.and %2, %6 : tensor<i1>
    %c_3 = stablehlo.constant dense<0> : tensor<i64>
    %8 = stablehlo.compare GT, %arg28, %c_3, SIGNED : (tensor<i64>, tensor<i64>) -> tensor<i1>
    %c_4 = stablehlo.constant dense<false> : tensor<i1>
    %9 = stablehlo.broadcast_in_dim %c_4, dims = [] : (tensor<i1>) -> tensor<i1>
    %10 = stablehlo.compare NE, %8, %9, UNSIGNED : (tensor<i1>, tensor<i1>) -> tensor<i1>
    %11 = stablehlo.convert %10 : tensor<i1>
    %c_5 = stablehlo.constant dense<true> : tensor<i1>
    %12 = stablehlo.or %11, %c_5 : tensor<i1>
    %13 = stablehlo.and %7, %12 : tensor<i1>
    %14 = stablehlo.convert %13 : (tensor<i1>) -> tensor<i32>
    %15:10 = "stablehlo.case"(%14) ({
      stablehlo.return %arg29, %arg30, %arg31, %arg32, %arg33, %arg34, %arg35, %arg36, %arg37, %arg38 : tensor<1280xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1280xf64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<i1>, tensor<f64>, tensor<f64>
    }, {
      %c_6 = stablehlo.constant dense<0> : tensor<i64>
      %16 = stablehlo.compare EQ, %arg28, %c_6, SIGNED : (tensor<i64>, tensor<i64>) -> tensor<i1>
      %17 = stablehlo.convert %16 : (tensor<i1>) -> tensor<i32>
      %18:2 = "stablehlo.case"(%17) ({
        %c_60 = stablehlo.constant dense<1> : tensor<i64>
        %166 = stablehlo.subtract %arg28, %c_60 : tensor<i64>
        %c_61 = stablehlo.constant dense<24> : tensor<i64>
        %167 = stablehlo.compare LT, %166, %c_61, SIGNED : (tensor<i64>, tensor<i64>) -> tensor<i1>
        %c_62 = stablehlo.constant dense<false> : tensor<i1>
        %168 = stablehlo.broadcast_in_dim %c_62, dims = [] : (tensor<i1>) -> tensor<i1>
        %169 = stablehlo.compare NE, %167, %168, UNSIGNED : (tensor<i1>, tensor<i1>) -> tensor<i1>
        %170 = stablehlo.convert %169 : tensor<i1>
        %171 = stablehlo.and %arg36, %170 : tensor<i1>
        %cst_63 = stablehlo.constant dense<0x7FF0000000000000> : tensor<f64>
        %172 = func.call @_where_23(%171, %arg37, %cst_63) : (tensor<i1>, tensor<f64>, tensor<f64>) -> tensor<f64>
        %cst_64 = stablehlo.constant dense<1.000000e-01> : tensor<f64>
        %173 = stablehlo.maximum %arg35, %cst_64 : tensor<f64>
        %cst_65 = stablehlo.constant dense<5.000000e-01> : tensor<f64>
        %174 = stablehlo.power %arg34, %cst_65 : tensor<f64>
        %cst_66 = stablehlo.constant dense<3.000000e-01> : tensor<f64>
        %175 = stablehlo.multiply %cst_66, %172 : tensor<f64>
        %176 = stablehlo.divide %175, %arg34 : tensor<f64>
        %177 = stablehlo.maximum %174, %176 : tensor<f64>
        %cst_67 = stablehlo.constant dense<3.000000e-01> : tensor<f64>
        %cst_68 = stablehlo.constant dense<2.000000e-02> : tensor<f64>
        %178 = func.call @clip_24(%177, %cst_67, %cst_68) : (tensor<f64>, tensor<f64>, tensor<f64>) -> tensor<f64>
        %179 = stablehlo.compare GT, %arg34, %172, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
        %cst_69 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
        %180 = stablehlo.compare GT, %arg33, %cst_69, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
        %181 = stablehlo.divide %arg2, %arg33 : tensor<f64>
        %c_70 = stablehlo.constant dense<0> : tensor<i64>
        %182 = func.call @_where_17(%180, %181, %c_70) : (tensor<i1>, tensor<f64>, tensor<i64>) -> tensor<f64>
        %cst_71 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
        %183 = stablehlo.broadcast_in_dim %cst_71, dims = [] : (tensor<f64>) -> tensor<76xf64>
        %c_72 = stablehlo.constant dense<0> : tensor<ui32>
        %184:5 = stablehlo.while(%iterArg = %arg3, %iterArg_127 = %arg4, %iterArg_128 = %arg31, %iterArg_129 = %c_72, %iterArg_130 = %183) : tensor<ui32>, tensor<76xui32>, tensor<76xf64>, tensor<ui32>, tensor<76xf64>
        cond {
          %309 = stablehlo.compare LT, %iterArg_129, %iterArg, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
          stablehlo.return %309 : tensor<i1>
        } do {
          %c_131 = stablehlo.constant dense<1> : tensor<ui32>
          %309 = stablehlo.add %iterArg_129, %c_131 : tensor<ui32>
          %310 = func.call @dynamic_index_in_dim_25(%iterArg_127, %iterArg_129) : (tensor<76xui32>, tensor<ui32>) -> tensor<ui32>
          %311 = func.call @dynamic_index_in_dim_26(%iterArg_130, %310) : (tensor<76xf64>, tensor<ui32>) -> tensor<f64>
          %312 = func.call @dynamic_index_in_dim_26(%iterArg_128, %iterArg_129) : (tensor<76xf64>, tensor<ui32>) -> tensor<f64>
          %313 = stablehlo.add %311, %312 : tensor<f64>
          %314 = func.call @dynamic_update_index_in_dim(%iterArg_130, %313, %310) : (tensor<76xf64>, tensor<f64>, tensor<ui32>) -> tensor<76xf64>
          stablehlo.return %iterArg, %iterArg_127, %iterArg_128, %309, %314 : tensor<ui32>, tensor<76xui32>, tensor<76xf64>, tensor<ui32>, tensor<76xf64>
        }
        %185 = stablehlo.multiply %182, %arg2 : tensor<f64>
        %186 = stablehlo.broadcast_in_dim %185, dims = [] : (tensor<f64>) -> tensor<76xf64>
        %187 = stablehlo.multiply %184#4, %186 : tensor<76xf64>
        %188 = stablehlo.broadcast_in_dim %arg2, dims = [] : (tensor<f64>) -> tensor<1280xf64>
        %189 = stablehlo.divide %arg29, %188 : tensor<1280xf64>
        %190 = stablehlo.broadcast_in_dim %182, dims = [] : (tensor<f64>) -> tensor<1280xf64>
        %191 = stablehlo.multiply %arg32, %190 : tensor<1280xf64>
        %192 = stablehlo.broadcast_in_dim %arg2, dims = [] : (tensor<f64>) -> tensor<1280xf64>
        %193 = stablehlo.divide %arg5, %192 : tensor<1280xf64>
        %194 = stablehlo.convert %187 : (tensor<76xf64>) -> tensor<76xf32>
        %195 = stablehlo.convert %189 : (tensor<1280xf64>) -> tensor<1280xf32>
        %196 = stablehlo.convert %191 : (tensor<1280xf64>) -> tensor<1280xf32>
        %197 = stablehlo.convert %193 : (tensor<1280xf64>) -> tensor<1280xf32>
        %198 = stablehlo.compare GT, %197, %195, FLOAT : (tensor<1280xf32>, tensor<1280xf32>) -> tensor<1280xi1>
        %199 = stablehlo.divide %195, %197 : tensor<1280xf32>
        %cst_73 = stablehlo.constant dense<1.000000e+00> : tensor<f32>
        %200 = stablehlo.broadcast_in_dim %cst_73, dims = [] : (tensor<f32>) -> tensor<1280xf32>
        %201 = stablehlo.subtract %200, %199 : tensor<1280xf32>
        %c_74 = stablehlo.constant dense<0> : tensor<i64>
        %202 = func.call @_where_27(%198, %201, %c_74) : (tensor<1280xi1>, tensor<1280xf32>, tensor<i64>) -> tensor<1280xf32>
        %cst_75 = stablehlo.constant dense<0x49800000> : tensor<f32>
        %203 = stablehlo.broadcast_in_dim %cst_75, dims = [] : (tensor<f32>) -> tensor<1280xf32>
        %204 = stablehlo.multiply %202, %203 : tensor<1280xf32>
        %205 = stablehlo.convert %204 : (tensor<1280xf32>) -> tensor<1280xui32>
        %c_76 = stablehlo.constant dense<11> : tensor<ui32>
        %206 = stablehlo.broadcast_in_dim %c_76, dims = [] : (tensor<ui32>) -> tensor<1280xui32>
        %207 = stablehlo.shift_left %205, %206 : tensor<1280xui32>
        %208 = stablehlo.iota dim = 0 : tensor<1280xui32>
        %209 = stablehlo.or %207, %208 : tensor<1280xui32>
        %c_77 = stablehlo.constant dense<4294967295> : tensor<ui32>
        %210 = stablehlo.broadcast_in_dim %c_77, dims = [] : (tensor<ui32>) -> tensor<448xui32>
        %c_78 = stablehlo.constant dense<0> : tensor<ui32>
        %211:5 = stablehlo.while(%iterArg = %arg6, %iterArg_127 = %arg7, %iterArg_128 = %209, %iterArg_129 = %c_78, %iterArg_130 = %210) : tensor<ui32>, tensor<1280xui32>, tensor<1280xui32>, tensor<ui32>, tensor<448xui32>
        cond {
          %309 = stablehlo.compare LT, %iterArg_129, %iterArg, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
          stablehlo.return %309 : tensor<i1>
        } do {
          %c_131 = stablehlo.constant dense<1> : tensor<ui32>
          %309 = stablehlo.add %iterArg_129, %c_131 : tensor<ui32>
          %310 = func.call @dynamic_index_in_dim_28(%iterArg_127, %iterArg_129) : (tensor<1280xui32>, tensor<ui32>) -> tensor<ui32>
          %311 = func.call @dynamic_index_in_dim_29(%iterArg_130, %310) : (tensor<448xui32>, tensor<ui32>) -> tensor<ui32>
          %312 = func.call @dynamic_index_in_dim_28(%iterArg_128, %iterArg_129) : (tensor<1280xui32>, tensor<ui32>) -> tensor<ui32>
          %313 = stablehlo.compare LT, %312, %311, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
          %314 = stablehlo.select %313, %312, %311 : tensor<i1>, tensor<ui32>
          %315 = func.call @dynamic_update_index_in_dim_30(%iterArg_130, %314, %310) : (tensor<448xui32>, tensor<ui32>, tensor<ui32>) -> tensor<448xui32>
          stablehlo.return %iterArg, %iterArg_127, %iterArg_128, %309, %315 : tensor<ui32>, tensor<1280xui32>, tensor<1280xui32>, tensor<ui32>, tensor<448xui32>
        }
        %c_79 = stablehlo.constant dense<2047> : tensor<ui32>
        %212 = stablehlo.broadcast_in_dim %c_79, dims = [] : (tensor<ui32>) -> tensor<448xui32>
        %213 = stablehlo.and %211#4, %212 : tensor<448xui32>
        %214 = stablehlo.sqrt %194 : tensor<76xf32>
        %c_80 = stablehlo.constant dense<0> : tensor<ui32>
        %215 = stablehlo.broadcast_in_dim %c_80, dims = [] : (tensor<ui32>) -> tensor<1280xui32>
        %c_81 = stablehlo.constant dense<1> : tensor<ui32>
        %216 = stablehlo.subtract %arg6, %c_81 : tensor<ui32>
        %217 = stablehlo.convert %179 : (tensor<i1>) -> tensor<ui32>
        %218 = stablehlo.multiply %216, %217 : tensor<ui32>
        %c_82 = stablehlo.constant dense<0> : tensor<ui32>
        %c_83 = stablehlo.constant dense<0> : tensor<ui32>
        %219:8 = stablehlo.while(%iterArg = %218, %iterArg_127 = %195, %iterArg_128 = %196, %iterArg_129 = %arg7, %iterArg_130 = %213, %iterArg_131 = %c_82, %iterArg_132 = %215, %iterArg_133 = %c_83) : tensor<ui32>, tensor<1280xf32>, tensor<1280xf32>, tensor<1280xui32>, tensor<448xui32>, tensor<ui32>, tensor<1280xui32>, tensor<ui32>
        cond {
          %309 = stablehlo.compare LT, %iterArg_131, %iterArg, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
          stablehlo.return %309 : tensor<i1>
        } do {
          %c_134 = stablehlo.constant dense<1> : tensor<ui32>
          %309 = stablehlo.add %iterArg_131, %c_134 : tensor<ui32>
          %310 = func.call @dynamic_index_in_dim_31(%iterArg_127, %iterArg_131) : (tensor<1280xf32>, tensor<ui32>) -> tensor<f32>
          %cst_135 = stablehlo.constant dense<0.000000e+00> : tensor<f32>
          %311 = stablehlo.compare GT, %310, %cst_135, FLOAT : (tensor<f32>, tensor<f32>) -> tensor<i1>
          %312 = func.call @dynamic_index_in_dim_31(%iterArg_128, %iterArg_131) : (tensor<1280xf32>, tensor<ui32>) -> tensor<f32>
          %cst_136 = stablehlo.constant dense<0.000000e+00> : tensor<f32>
          %313 = stablehlo.compare EQ, %312, %cst_136, FLOAT : (tensor<f32>, tensor<f32>) -> tensor<i1>
          %314 = stablehlo.or %311, %313 : tensor<i1>
          %315 = func.call @dynamic_index_in_dim_28(%iterArg_129, %iterArg_131) : (tensor<1280xui32>, tensor<ui32>) -> tensor<ui32>
          %316 = func.call @dynamic_index_in_dim_29(%iterArg_130, %315) : (tensor<448xui32>, tensor<ui32>) -> tensor<ui32>
          %317 = stablehlo.compare NE, %316, %iterArg_131, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
          %318 = stablehlo.and %314, %317 : tensor<i1>
          %319 = func.call @dynamic_update_index_in_dim_32(%iterArg_132, %iterArg_131, %iterArg_133) : (tensor<1280xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1280xui32>
          %320 = stablehlo.convert %318 : (tensor<i1>) -> tensor<ui32>
          %321 = stablehlo.add %iterArg_133, %320 : tensor<ui32>
          stablehlo.return %iterArg, %iterArg_127, %iterArg_128, %iterArg_129, %iterArg_130, %309, %319, %321 : tensor<ui32>, tensor<1280xf32>, tensor<1280xf32>, tensor<1280xui32>, tensor<448xui32>, tensor<ui32>, tensor<1280xui32>, tensor<ui32>
        }
        %cst_84 = stablehlo.constant dense<2.000000e+01> : tensor<f64>
        %220 = stablehlo.multiply %cst_84, %173 : tensor<f64>
        %221 = stablehlo.convert %220 : (tensor<f64>) -> tensor<f32>
        %222 = stablehlo.multiply %178, %178 : tensor<f64>
        %cst_85 = stablehlo.constant dense<3.000000e+00> : tensor<f64>
        %223 = stablehlo.multiply %cst_85, %222 : tensor<f64>
        %224 = stablehlo.convert %223 : (tensor<f64>) -> tensor<f32>
        %cst_86 = stablehlo.constant dense<0.000000e+00> : tensor<f32>
        %225 = stablehlo.broadcast_in_dim %cst_86, dims = [] : (tensor<f32>) -> tensor<77xf32>
        %226 = stablehlo.convert %213 : (tensor<448xui32>) -> tensor<448xi32>
        %227 = stablehlo.broadcast_in_dim %226, dims = [0] : (tensor<448xi32>) -> tensor<448x1xi32>
        %228 = "stablehlo.gather"(%195, %227) <{dimension_numbers = #stablehlo.gather<collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1>}> : (tensor<1280xf32>, tensor<448x1xi32>) -> tensor<448xf32>
        %229 = stablehlo.concatenate %225, %228, dim = 0 : (tensor<77xf32>, tensor<448xf32>) -> tensor<525xf32>
        %cst_87 = stablehlo.constant dense<0.000000e+00> : tensor<f32>
        %230 = stablehlo.broadcast_in_dim %cst_87, dims = [] : (tensor<f32>) -> tensor<1280xf32>
        %c_88 = stablehlo.constant dense<0> : tensor<ui32>
        %231:16 = stablehlo.while(%iterArg = %219#7, %iterArg_127 = %arg8, %iterArg_128 = %arg9, %iterArg_129 = %219#7, %iterArg_130 = %219#6, %iterArg_131 = %arg7, %iterArg_132 = %213, %iterArg_133 = %arg10, %iterArg_134 = %214, %iterArg_135 = %196, %iterArg_136 = %195, %iterArg_137 = %221, %iterArg_138 = %224, %iterArg_139 = %c_88, %iterArg_140 = %229, %iterArg_141 = %230) : tensor<ui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<ui32>, tensor<1280xui32>, tensor<1280xui32>, tensor<448xui32>, tensor<1280xui32>, tensor<76xf32>, tensor<1280xf32>, tensor<1280xf32>, tensor<f32>, tensor<f32>, tensor<ui32>, tensor<525xf32>, tensor<1280xf32>
        cond {
          %309 = stablehlo.compare LT, %iterArg_139, %iterArg, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
          stablehlo.return %309 : tensor<i1>
        } do {
          %309 = stablehlo.reshape %iterArg_127 : (tensor<6144x4xui32>) -> tensor<24576xui32>
          %310 = stablehlo.reshape %iterArg_128 : (tensor<6144x4xf32>) -> tensor<24576xf32>
          %c_142 = stablehlo.constant dense<0> : tensor<ui32>
          %311 = stablehlo.broadcast_in_dim %c_142, dims = [] : (tensor<ui32>) -> tensor<12368xui32>
          %cst_143 = stablehlo.constant dense<0.000000e+00> : tensor<f32>
          %312 = stablehlo.broadcast_in_dim %cst_143, dims = [] : (tensor<f32>) -> tensor<12368xf32>
          %c_144 = stablehlo.constant dense<0> : tensor<ui32>
          %313 = stablehlo.broadcast_in_dim %c_144, dims = [] : (tensor<ui32>) -> tensor<640x4xui32>
          %cst_145 = stablehlo.constant dense<0.000000e+00> : tensor<f32>
          %314 = stablehlo.broadcast_in_dim %cst_145, dims = [] : (tensor<f32>) -> tensor<640x4xf32>
          %c_146 = stablehlo.constant dense<0> : tensor<ui32>
          %c_147 = stablehlo.constant dense<0> : tensor<ui32>
          %315:17 = stablehlo.while(%iterArg_153 = %iterArg_129, %iterArg_154 = %iterArg_130, %iterArg_155 = %iterArg_131, %iterArg_156 = %iterArg_132, %iterArg_157 = %iterArg_133, %iterArg_158 = %309, %iterArg_159 = %310, %iterArg_160 = %iterArg_134, %iterArg_161 = %iterArg_135, %iterArg_162 = %iterArg_136, %iterArg_163 = %c_146, %iterArg_164 = %311, %iterArg_165 = %312, %iterArg_166 = %313, %iterArg_167 = %314, %iterArg_168 = %c_147, %iterArg_169 = %iterArg_139) : tensor<ui32>, tensor<1280xui32>, tensor<1280xui32>, tensor<448xui32>, tensor<1280xui32>, tensor<24576xui32>, tensor<24576xf32>, tensor<76xf32>, tensor<1280xf32>, tensor<1280xf32>, tensor<ui32>, tensor<12368xui32>, tensor<12368xf32>, tensor<640x4xui32>, tensor<640x4xf32>, tensor<ui32>, tensor<ui32>
          cond {
            %321 = stablehlo.compare LT, %iterArg_169, %iterArg_153, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
            %c_170 = stablehlo.constant dense<12288> : tensor<ui32>
            %322 = stablehlo.compare LE, %iterArg_163, %c_170, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
            %323 = stablehlo.and %321, %322 : tensor<i1>
            %c_171 = stablehlo.constant dense<640> : tensor<ui32>
            %324 = stablehlo.compare LT, %iterArg_168, %c_171, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
            %325 = stablehlo.and %323, %324 : tensor<i1>
            stablehlo.return %325 : tensor<i1>
          } do {
            %321 = func.call @dynamic_index_in_dim_28(%iterArg_154, %iterArg_169) : (tensor<1280xui32>, tensor<ui32>) -> tensor<ui32>
            %322 = func.call @dynamic_index_in_dim_28(%iterArg_155, %321) : (tensor<1280xui32>, tensor<ui32>) -> tensor<ui32>
            %323 = func.call @dynamic_index_in_dim_29(%iterArg_156, %322) : (tensor<448xui32>, tensor<ui32>) -> tensor<ui32>
            %324 = func.call @dynamic_index_in_dim_28(%iterArg_157, %321) : (tensor<1280xui32>, tensor<ui32>) -> tensor<ui32>
            %c_170 = stablehlo.constant dense<4> : tensor<ui32>
            %325 = stablehlo.multiply %324, %c_170 : tensor<ui32>
            %326 = func.call @dynamic_index_in_dim_28(%iterArg_157, %323) : (tensor<1280xui32>, tensor<ui32>) -> tensor<ui32>
            %c_171 = stablehlo.constant dense<4> : tensor<ui32>
            %327 = stablehlo.multiply %326, %c_171 : tensor<ui32>
            %cst_172 = stablehlo.constant dense<9.99999996E-13> : tensor<f32>
            %328:11 = stablehlo.while(%iterArg_180 = %iterArg_158, %iterArg_181 = %iterArg_163, %iterArg_182 = %iterArg_158, %iterArg_183 = %iterArg_159, %iterArg_184 = %iterArg_160, %iterArg_185 = %325, %iterArg_186 = %327, %iterArg_187 = %iterArg_163, %iterArg_188 = %cst_172, %iterArg_189 = %iterArg_164, %iterArg_190 = %iterArg_165) : tensor<24576xui32>, tensor<ui32>, tensor<24576xui32>, tensor<24576xf32>, tensor<76xf32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<f32>, tensor<12368xui32>, tensor<12368xf32>
            cond {
              %352 = func.call @dynamic_index_in_dim_33(%iterArg_180, %iterArg_185) : (tensor<24576xui32>, tensor<ui32>) -> tensor<ui32>
              %353 = func.call @dynamic_index_in_dim_33(%iterArg_180, %iterArg_186) : (tensor<24576xui32>, tensor<ui32>) -> tensor<ui32>
              %354 = stablehlo.minimum %352, %353 : tensor<ui32>
              %c_191 = stablehlo.constant dense<76> : tensor<ui32>
              %355 = stablehlo.compare LT, %354, %c_191, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
              %c_192 = stablehlo.constant dense<3> : tensor<ui32>
              %356 = stablehlo.and %iterArg_187, %c_192 : tensor<ui32>
              %c_193 = stablehlo.constant dense<0> : tensor<ui32>
              %357 = stablehlo.compare NE, %356, %c_193, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
              %358 = stablehlo.or %355, %357 : tensor<i1>
              %359 = stablehlo.compare EQ, %iterArg_187, %iterArg_181, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
              %360 = stablehlo.or %358, %359 : tensor<i1>
              stablehlo.return %360 : tensor<i1>
            } do {
              %352 = func.call @dynamic_index_in_dim_33(%iterArg_182, %iterArg_185) : (tensor<24576xui32>, tensor<ui32>) -> tensor<ui32>
              %353 = func.call @dynamic_index_in_dim_33(%iterArg_182, %iterArg_186) : (tensor<24576xui32>, tensor<ui32>) -> tensor<ui32>
              %354 = stablehlo.minimum %352, %353 : tensor<ui32>
              %c_191 = stablehlo.constant dense<76> : tensor<ui32>
              %355 = stablehlo.compare LT, %354, %c_191, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
              %356 = func.call @dynamic_index_in_dim_33(%iterArg_182, %iterArg_185) : (tensor<24576xui32>, tensor<ui32>) -> tensor<ui32>
              %357 = stablehlo.compare EQ, %356, %354, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
              %358 = stablehlo.and %357, %355 : tensor<i1>
              %359 = func.call @dynamic_index_in_dim_33(%iterArg_182, %iterArg_186) : (tensor<24576xui32>, tensor<ui32>) -> tensor<ui32>
              %360 = stablehlo.compare EQ, %359, %354, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
              %361 = stablehlo.and %360, %355 : tensor<i1>
              %362 = func.call @dynamic_index_in_dim_34(%iterArg_183, %iterArg_185) : (tensor<24576xf32>, tensor<ui32>) -> tensor<f32>
              %363 = stablehlo.convert %358 : (tensor<i1>) -> tensor<f32>
              %364 = stablehlo.multiply %362, %363 : tensor<f32>
              %365 = func.call @dynamic_index_in_dim_34(%iterArg_183, %iterArg_186) : (tensor<24576xf32>, tensor<ui32>) -> tensor<f32>
              %366 = stablehlo.convert %361 : (tensor<i1>) -> tensor<f32>
              %367 = stablehlo.multiply %365, %366 : tensor<f32>
              %368 = stablehlo.subtract %364, %367 : tensor<f32>
              %369 = func.call @dynamic_index_in_dim_35(%iterArg_184, %354) : (tensor<76xf32>, tensor<ui32>) -> tensor<f32>
              %370 = stablehlo.multiply %368, %369 : tensor<f32>
              %371 = func.call @dynamic_update_index_in_dim_36(%iterArg_189, %354, %iterArg_187) : (tensor<12368xui32>, tensor<ui32>, tensor<ui32>) -> tensor<12368xui32>
              %372 = func.call @dynamic_update_index_in_dim_37(%iterArg_190, %370, %iterArg_187) : (tensor<12368xf32>, tensor<f32>, tensor<ui32>) -> tensor<12368xf32>
              %cst_192 = stablehlo.constant dense<0.000000e+00> : tensor<f32>
              %373 = stablehlo.compare NE, %368, %cst_192, FLOAT : (tensor<f32>, tensor<f32>) -> tensor<i1>
              %374 = stablehlo.not %355 : tensor<i1>
              %375 = stablehlo.or %373, %374 : tensor<i1>
              %376 = stablehlo.convert %375 : (tensor<i1>) -> tensor<ui32>
              %377 = stablehlo.add %iterArg_187, %376 : tensor<ui32>
              %378 = stablehlo.convert %358 : (tensor<i1>) -> tensor<ui32>
              %379 = stablehlo.add %iterArg_185, %378 : tensor<ui32>
              %380 = stablehlo.convert %361 : (tensor<i1>) -> tensor<ui32>
              %381 = stablehlo.add %iterArg_186, %380 : tensor<ui32>
              %382 = stablehlo.multiply %370, %370 : tensor<f32>
              %383 = stablehlo.add %iterArg_188, %382 : tensor<f32>
              stablehlo.return %iterArg_180, %iterArg_181, %iterArg_182, %iterArg_183, %iterArg_184, %379, %381, %377, %383, %371, %372 : tensor<24576xui32>, tensor<ui32>, tensor<24576xui32>, tensor<24576xf32>, tensor<76xf32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<f32>, tensor<12368xui32>, tensor<12368xf32>
            }
            %c_173 = stablehlo.constant dense<4> : tensor<i64>
            %329 = func.call @floor_divide(%iterArg_163, %c_173) : (tensor<ui32>, tensor<i64>) -> tensor<ui32>
            %c_174 = stablehlo.constant dense<4> : tensor<i64>
            %330 = func.call @floor_divide(%328#7, %c_174) : (tensor<ui32>, tensor<i64>) -> tensor<ui32>
            %c_175 = stablehlo.constant dense<76> : tensor<ui32>
            %331 = stablehlo.add %322, %c_175 : tensor<ui32>
            %c_176 = stablehlo.constant dense<1> : tensor<ui32>
            %332 = stablehlo.add %331, %c_176 : tensor<ui32>
            %333 = stablehlo.broadcast_in_dim %329, dims = [] : (tensor<ui32>) -> tensor<1xui32>
            %334 = stablehlo.broadcast_in_dim %330, dims = [] : (tensor<ui32>) -> tensor<1xui32>
            %335 = stablehlo.broadcast_in_dim %321, dims = [] : (tensor<ui32>) -> tensor<1xui32>
            %336 = stablehlo.broadcast_in_dim %332, dims = [] : (tensor<ui32>) -> tensor<1xui32>
            %337 = stablehlo.concatenate %333, %334, %335, %336, dim = 0 : (tensor<1xui32>, tensor<1xui32>, tensor<1xui32>, tensor<1xui32>) -> tensor<4xui32>
            %338 = func.call @dynamic_index_in_dim_31(%iterArg_161, %321) : (tensor<1280xf32>, tensor<ui32>) -> tensor<f32>
            %339 = func.call @dynamic_index_in_dim_31(%iterArg_161, %323) : (tensor<1280xf32>, tensor<ui32>) -> tensor<f32>
            %340 = stablehlo.subtract %338, %339 : tensor<f32>
            %cst_177 = stablehlo.constant dense<1.000000e+00> : tensor<f32>
            %341 = stablehlo.divide %cst_177, %328#8 : tensor<f32>
            %342 = func.call @dynamic_index_in_dim_31(%iterArg_162, %321) : (tensor<1280xf32>, tensor<ui32>) -> tensor<f32>
            %343 = stablehlo.broadcast_in_dim %340, dims = [] : (tensor<f32>) -> tensor<1xf32>
            %344 = stablehlo.broadcast_in_dim %328#8, dims = [] : (tensor<f32>) -> tensor<1xf32>
            %345 = stablehlo.broadcast_in_dim %341, dims = [] : (tensor<f32>) -> tensor<1xf32>
            %346 = stablehlo.broadcast_in_dim %342, dims = [] : (tensor<f32>) -> tensor<1xf32>
            %347 = stablehlo.concatenate %343, %344, %345, %346, dim = 0 : (tensor<1xf32>, tensor<1xf32>, tensor<1xf32>, tensor<1xf32>) -> tensor<4xf32>
            %348 = func.call @dynamic_update_index_in_dim_38(%iterArg_166, %337, %iterArg_168) : (tensor<640x4xui32>, tensor<4xui32>, tensor<ui32>) -> tensor<640x4xui32>
            %349 = func.call @dynamic_update_index_in_dim_39(%iterArg_167, %347, %iterArg_168) : (tensor<640x4xf32>, tensor<4xf32>, tensor<ui32>) -> tensor<640x4xf32>
            %c_178 = stablehlo.constant dense<1> : tensor<ui32>
            %350 = stablehlo.add %iterArg_168, %c_178 : tensor<ui32>
            %c_179 = stablehlo.constant dense<1> : tensor<ui32>
            %351 = stablehlo.add %iterArg_169, %c_179 : tensor<ui32>
            stablehlo.return %iterArg_153, %iterArg_154, %iterArg_155, %iterArg_156, %iterArg_157, %iterArg_158, %iterArg_159, %iterArg_160, %iterArg_161, %iterArg_162, %328#7, %328#9, %328#10, %348, %349, %350, %351 : tensor<ui32>, tensor<1280xui32>, tensor<1280xui32>, tensor<448xui32>, tensor<1280xui32>, tensor<24576xui32>, tensor<24576xf32>, tensor<76xf32>, tensor<1280xf32>, tensor<1280xf32>, tensor<ui32>, tensor<12368xui32>, tensor<12368xf32>, tensor<640x4xui32>, tensor<640x4xf32>, tensor<ui32>, tensor<ui32>
          }
          %316 = stablehlo.reshape %315#11 : (tensor<12368xui32>) -> tensor<3092x4xui32>
          %317 = stablehlo.reshape %315#12 : (tensor<12368xf32>) -> tensor<3092x4xf32>
          %cst_148 = stablehlo.constant dense<0.000000e+00> : tensor<f32>
          %318 = stablehlo.broadcast_in_dim %cst_148, dims = [] : (tensor<f32>) -> tensor<640x2xf32>
          %cst_149 = stablehlo.constant dense<0.000000e+00> : tensor<f32>
          %cst_150 = stablehlo.constant dense<0.000000e+00> : tensor<f32>
          %c_151 = stablehlo.constant dense<true> : tensor<i1>
          %319:13 = stablehlo.while(%iterArg_153 = %iterArg_137, %iterArg_154 = %315#15, %iterArg_155 = %315#13, %iterArg_156 = %315#14, %iterArg_157 = %316, %iterArg_158 = %317, %iterArg_159 = %iterArg_138, %iterArg_160 = %cst_149, %iterArg_161 = %iterArg_140, %iterArg_162 = %iterArg_140, %iterArg_163 = %318, %iterArg_164 = %cst_150, %iterArg_165 = %c_151) : tensor<f32>, tensor<ui32>, tensor<640x4xui32>, tensor<640x4xf32>, tensor<3092x4xui32>, tensor<3092x4xf32>, tensor<f32>, tensor<f32>, tensor<525xf32>, tensor<525xf32>, tensor<640x2xf32>, tensor<f32>, tensor<i1>
          cond {
            stablehlo.return %iterArg_165 : tensor<i1>
          } do {
            %cst_166 = stablehlo.constant dense<1.000000e+00> : tensor<f32>
            %321 = stablehlo.subtract %iterArg_160, %cst_166 : tensor<f32>
            %cst_167 = stablehlo.constant dense<0.000000e+00> : tensor<f32>
            %322 = stablehlo.maximum %321, %cst_167 : tensor<f32>
            %cst_168 = stablehlo.constant dense<1.000000e+00> : tensor<f32>
            %323 = stablehlo.subtract %iterArg_160, %cst_168 : tensor<f32>
            %324 = stablehlo.add %323, %iterArg_153 : tensor<f32>
            %325 = stablehlo.divide %322, %324 : tensor<f32>
            %326 = stablehlo.subtract %iterArg_161, %iterArg_162 : tensor<525xf32>
            %327 = stablehlo.broadcast_in_dim %325, dims = [] : (tensor<f32>) -> tensor<525xf32>
            %328 = stablehlo.multiply %327, %326 : tensor<525xf32>
            %329 = stablehlo.add %iterArg_161, %328 : tensor<525xf32>
            %c_169 = stablehlo.constant dense<0> : tensor<ui32>
            %cst_170 = stablehlo.constant dense<0.000000e+00> : tensor<f32>
            %330:10 = stablehlo.while(%iterArg_174 = %iterArg_154, %iterArg_175 = %iterArg_155, %iterArg_176 = %iterArg_156, %iterArg_177 = %iterArg_157, %iterArg_178 = %iterArg_158, %iterArg_179 = %325, %iterArg_180 = %c_169, %iterArg_181 = %329, %iterArg_182 = %iterArg_163, %iterArg_183 = %cst_170) : tensor<ui32>, tensor<640x4xui32>, tensor<640x4xf32>, tensor<3092x4xui32>, tensor<3092x4xf32>, tensor<f32>, tensor<ui32>, tensor<525xf32>, tensor<640x2xf32>, tensor<f32>
            cond {
              %338 = stablehlo.compare LT, %iterArg_180, %iterArg_174, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
              stablehlo.return %338 : tensor<i1>
            } do {
              %c_184 = stablehlo.constant dense<1> : tensor<ui32>
              %338 = stablehlo.add %iterArg_180, %c_184 : tensor<ui32>
              %c_185 = stablehlo.constant dense<0> : tensor<ui32>
              %339 = stablehlo.dynamic_slice %iterArg_175, %iterArg_180, %c_185, sizes = [1, 1] : (tensor<640x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
              %340 = stablehlo.reshape %339 : (tensor<1x1xui32>) -> tensor<ui32>
              %c_186 = stablehlo.constant dense<1> : tensor<ui32>
              %341 = stablehlo.dynamic_slice %iterArg_175, %iterArg_180, %c_186, sizes = [1, 1] : (tensor<640x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
              %342 = stablehlo.reshape %341 : (tensor<1x1xui32>) -> tensor<ui32>
              %c_187 = stablehlo.constant dense<2> : tensor<ui32>
              %343 = stablehlo.dynamic_slice %iterArg_175, %iterArg_180, %c_187, sizes = [1, 1] : (tensor<640x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
              %344 = stablehlo.reshape %343 : (tensor<1x1xui32>) -> tensor<ui32>
              %c_188 = stablehlo.constant dense<3> : tensor<ui32>
              %345 = stablehlo.dynamic_slice %iterArg_175, %iterArg_180, %c_188, sizes = [1, 1] : (tensor<640x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
              %346 = stablehlo.reshape %345 : (tensor<1x1xui32>) -> tensor<ui32>
              %c_189 = stablehlo.constant dense<0> : tensor<ui32>
              %347 = stablehlo.dynamic_slice %iterArg_176, %iterArg_180, %c_189, sizes = [1, 1] : (tensor<640x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
              %348 = stablehlo.reshape %347 : (tensor<1x1xf32>) -> tensor<f32>
              %c_190 = stablehlo.constant dense<1> : tensor<ui32>
              %349 = stablehlo.dynamic_slice %iterArg_176, %iterArg_180, %c_190, sizes = [1, 1] : (tensor<640x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
              %350 = stablehlo.reshape %349 : (tensor<1x1xf32>) -> tensor<f32>
              %c_191 = stablehlo.constant dense<2> : tensor<ui32>
              %351 = stablehlo.dynamic_slice %iterArg_176, %iterArg_180, %c_191, sizes = [1, 1] : (tensor<640x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
              %352 = stablehlo.reshape %351 : (tensor<1x1xf32>) -> tensor<f32>
              %c_192 = stablehlo.constant dense<3> : tensor<ui32>
              %353 = stablehlo.dynamic_slice %iterArg_176, %iterArg_180, %c_192, sizes = [1, 1] : (tensor<640x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
              %354 = stablehlo.reshape %353 : (tensor<1x1xf32>) -> tensor<f32>
              %355:13 = stablehlo.while(%iterArg_193 = %342, %iterArg_194 = %iterArg_182, %iterArg_195 = %iterArg_180, %iterArg_196 = %iterArg_177, %iterArg_197 = %iterArg_178, %iterArg_198 = %iterArg_181, %iterArg_199 = %346, %iterArg_200 = %iterArg_179, %iterArg_201 = %340, %iterArg_202 = %348, %iterArg_203 = %354, %iterArg_204 = %354, %iterArg_205 = %354) : tensor<ui32>, tensor<640x2xf32>, tensor<ui32>, tensor<3092x4xui32>, tensor<3092x4xf32>, tensor<525xf32>, tensor<ui32>, tensor<f32>, tensor<ui32>, tensor<f32>, tensor<f32>, tensor<f32>, tensor<f32>
              cond {
                %375 = stablehlo.compare LT, %iterArg_201, %iterArg_193, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
                stablehlo.return %375 : tensor<i1>
              } do {
                %c_206 = stablehlo.constant dense<1> : tensor<ui32>
                %375 = stablehlo.add %iterArg_201, %c_206 : tensor<ui32>
                %c_207 = stablehlo.constant dense<0> : tensor<ui32>
                %376 = stablehlo.dynamic_slice %iterArg_194, %iterArg_195, %c_207, sizes = [1, 1] : (tensor<640x2xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
                %377 = stablehlo.reshape %376 : (tensor<1x1xf32>) -> tensor<f32>
                %c_208 = stablehlo.constant dense<1> : tensor<ui32>
                %378 = stablehlo.dynamic_slice %iterArg_194, %iterArg_195, %c_208, sizes = [1, 1] : (tensor<640x2xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
                %379 = stablehlo.reshape %378 : (tensor<1x1xf32>) -> tensor<f32>
                %c_209 = stablehlo.constant dense<0> : tensor<ui32>
                %380 = stablehlo.dynamic_slice %iterArg_196, %iterArg_201, %c_209, sizes = [1, 1] : (tensor<3092x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
                %381 = stablehlo.reshape %380 : (tensor<1x1xui32>) -> tensor<ui32>
                %c_210 = stablehlo.constant dense<1> : tensor<ui32>
                %382 = stablehlo.dynamic_slice %iterArg_196, %iterArg_201, %c_210, sizes = [1, 1] : (tensor<3092x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
                %383 = stablehlo.reshape %382 : (tensor<1x1xui32>) -> tensor<ui32>
                %c_211 = stablehlo.constant dense<2> : tensor<ui32>
                %384 = stablehlo.dynamic_slice %iterArg_196, %iterArg_201, %c_211, sizes = [1, 1] : (tensor<3092x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
                %385 = stablehlo.reshape %384 : (tensor<1x1xui32>) -> tensor<ui32>
                %c_212 = stablehlo.constant dense<3> : tensor<ui32>
                %386 = stablehlo.dynamic_slice %iterArg_196, %iterArg_201, %c_212, sizes = [1, 1] : (tensor<3092x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
                %387 = stablehlo.reshape %386 : (tensor<1x1xui32>) -> tensor<ui32>
                %c_213 = stablehlo.constant dense<0> : tensor<ui32>
                %388 = stablehlo.dynamic_slice %iterArg_197, %iterArg_201, %c_213, sizes = [1, 1] : (tensor<3092x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
                %389 = stablehlo.reshape %388 : (tensor<1x1xf32>) -> tensor<f32>
                %c_214 = stablehlo.constant dense<1> : tensor<ui32>
                %390 = stablehlo.dynamic_slice %iterArg_197, %iterArg_201, %c_214, sizes = [1, 1] : (tensor<3092x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
                %391 = stablehlo.reshape %390 : (tensor<1x1xf32>) -> tensor<f32>
                %c_215 = stablehlo.constant dense<2> : tensor<ui32>
                %392 = stablehlo.dynamic_slice %iterArg_197, %iterArg_201, %c_215, sizes = [1, 1] : (tensor<3092x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
                %393 = stablehlo.reshape %392 : (tensor<1x1xf32>) -> tensor<f32>
                %c_216 = stablehlo.constant dense<3> : tensor<ui32>
                %394 = stablehlo.dynamic_slice %iterArg_197, %iterArg_201, %c_216, sizes = [1, 1] : (tensor<3092x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
                %395 = stablehlo.reshape %394 : (tensor<1x1xf32>) -> tensor<f32>
                %396 = func.call @dynamic_index_in_dim_40(%iterArg_198, %381) : (tensor<525xf32>, tensor<ui32>) -> tensor<f32>
                %397 = stablehlo.multiply %389, %396 : tensor<f32>
                %398 = func.call @dynamic_index_in_dim_40(%iterArg_198, %383) : (tensor<525xf32>, tensor<ui32>) -> tensor<f32>
                %399 = stablehlo.multiply %391, %398 : tensor<f32>
                %400 = func.call @dynamic_index_in_dim_40(%iterArg_198, %385) : (tensor<525xf32>, tensor<ui32>) -> tensor<f32>
                %401 = stablehlo.multiply %393, %400 : tensor<f32>
                %402 = func.call @dynamic_index_in_dim_40(%iterArg_198, %387) : (tensor<525xf32>, tensor<ui32>) -> tensor<f32>
                %403 = stablehlo.multiply %395, %402 : tensor<f32>
                %404 = stablehlo.add %397, %399 : tensor<f32>
                %405 = stablehlo.add %401, %403 : tensor<f32>
                %406 = stablehlo.add %404, %405 : tensor<f32>
                %407 = stablehlo.add %iterArg_202, %406 : tensor<f32>
                %408 = func.call @dynamic_index_in_dim_40(%iterArg_198, %iterArg_199) : (tensor<525xf32>, tensor<ui32>) -> tensor<f32>
                %409 = stablehlo.subtract %377, %379 : tensor<f32>
                %410 = stablehlo.multiply %iterArg_200, %409 : tensor<f32>
                %411 = stablehlo.add %377, %410 : tensor<f32>
                stablehlo.return %iterArg_193, %iterArg_194, %iterArg_195, %iterArg_196, %iterArg_197, %iterArg_198, %iterArg_199, %iterArg_200, %375, %407, %408, %377, %411 : tensor<ui32>, tensor<640x2xf32>, tensor<ui32>, tensor<3092x4xui32>, tensor<3092x4xf32>, tensor<525xf32>, tensor<ui32>, tensor<f32>, tensor<ui32>, tensor<f32>, tensor<f32>, tensor<f32>, tensor<f32>
              }
              %356 = stablehlo.negate %355#9 : tensor<f32>
              %357 = stablehlo.multiply %356, %352 : tensor<f32>
              %358 = stablehlo.compare LT, %355#10, %357, FLOAT : (tensor<f32>, tensor<f32>) -> tensor<i1>
              %359 = stablehlo.select %358, %355#10, %357 : tensor<i1>, tensor<f32>
              %360 = stablehlo.negate %359 : tensor<f32>
              %361 = stablehlo.subtract %354, %355#12 : tensor<f32>
              %362 = stablehlo.compare LT, %361, %360, FLOAT : (tensor<f32>, tensor<f32>) -> tensor<i1>
              %363 = stablehlo.select %362, %361, %360 : tensor<i1>, tensor<f32>
              %364 = stablehlo.add %355#10, %363 : tensor<f32>
              %365 = func.call @dynamic_update_index_in_dim_41(%iterArg_181, %364, %346) : (tensor<525xf32>, tensor<f32>, tensor<ui32>) -> tensor<525xf32>
              %366:6 = stablehlo.while(%iterArg_193 = %342, %iterArg_194 = %iterArg_177, %iterArg_195 = %iterArg_178, %iterArg_196 = %363, %iterArg_197 = %340, %iterArg_198 = %365) : tensor<ui32>, tensor<3092x4xui32>, tensor<3092x4xf32>, tensor<f32>, tensor<ui32>, tensor<525xf32>
              cond {
                %375 = stablehlo.compare LT, %iterArg_197, %iterArg_193, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
                stablehlo.return %375 : tensor<i1>
              } do {
                %c_199 = stablehlo.constant dense<1> : tensor<ui32>
                %375 = stablehlo.add %iterArg_197, %c_199 : tensor<ui32>
                %c_200 = stablehlo.constant dense<0> : tensor<ui32>
                %376 = stablehlo.dynamic_slice %iterArg_194, %iterArg_197, %c_200, sizes = [1, 1] : (tensor<3092x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
                %377 = stablehlo.reshape %376 : (tensor<1x1xui32>) -> tensor<ui32>
                %c_201 = stablehlo.constant dense<1> : tensor<ui32>
                %378 = stablehlo.dynamic_slice %iterArg_194, %iterArg_197, %c_201, sizes = [1, 1] : (tensor<3092x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
                %379 = stablehlo.reshape %378 : (tensor<1x1xui32>) -> tensor<ui32>
                %c_202 = stablehlo.constant dense<2> : tensor<ui32>
                %380 = stablehlo.dynamic_slice %iterArg_194, %iterArg_197, %c_202, sizes = [1, 1] : (tensor<3092x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
                %381 = stablehlo.reshape %380 : (tensor<1x1xui32>) -> tensor<ui32>
                %c_203 = stablehlo.constant dense<3> : tensor<ui32>
                %382 = stablehlo.dynamic_slice %iterArg_194, %iterArg_197, %c_203, sizes = [1, 1] : (tensor<3092x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
                %383 = stablehlo.reshape %382 : (tensor<1x1xui32>) -> tensor<ui32>
                %c_204 = stablehlo.constant dense<0> : tensor<ui32>
                %384 = stablehlo.dynamic_slice %iterArg_195, %iterArg_197, %c_204, sizes = [1, 1] : (tensor<3092x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
                %385 = stablehlo.reshape %384 : (tensor<1x1xf32>) -> tensor<f32>
                %c_205 = stablehlo.constant dense<1> : tensor<ui32>
                %386 = stablehlo.dynamic_slice %iterArg_195, %iterArg_197, %c_205, sizes = [1, 1] : (tensor<3092x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
                %387 = stablehlo.reshape %386 : (tensor<1x1xf32>) -> tensor<f32>
                %c_206 = stablehlo.constant dense<2> : tensor<ui32>
                %388 = stablehlo.dynamic_slice %iterArg_195, %iterArg_197, %c_206, sizes = [1, 1] : (tensor<3092x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
                %389 = stablehlo.reshape %388 : (tensor<1x1xf32>) -> tensor<f32>
                %c_207 = stablehlo.constant dense<3> : tensor<ui32>
                %390 = stablehlo.dynamic_slice %iterArg_195, %iterArg_197, %c_207, sizes = [1, 1] : (tensor<3092x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
                %391 = stablehlo.reshape %390 : (tensor<1x1xf32>) -> tensor<f32>
                %392 = func.call @dynamic_index_in_dim_40(%iterArg_198, %377) : (tensor<525xf32>, tensor<ui32>) -> tensor<f32>
                %393 = stablehlo.multiply %iterArg_196, %385 : tensor<f32>
                %394 = stablehlo.subtract %392, %393 : tensor<f32>
                %395 = func.call @dynamic_update_index_in_dim_41(%iterArg_198, %394, %377) : (tensor<525xf32>, tensor<f32>, tensor<ui32>) -> tensor<525xf32>
                %396 = func.call @dynamic_index_in_dim_40(%395, %379) : (tensor<525xf32>, tensor<ui32>) -> tensor<f32>
                %397 = stablehlo.multiply %iterArg_196, %387 : tensor<f32>
                %398 = stablehlo.subtract %396, %397 : tensor<f32>
                %399 = func.call @dynamic_update_index_in_dim_41(%395, %398, %379) : (tensor<525xf32>, tensor<f32>, tensor<ui32>) -> tensor<525xf32>
                %400 = func.call @dynamic_index_in_dim_40(%399, %381) : (tensor<525xf32>, tensor<ui32>) -> tensor<f32>
                %401 = stablehlo.multiply %iterArg_196, %389 : tensor<f32>
                %402 = stablehlo.subtract %400, %401 : tensor<f32>
                %403 = func.call @dynamic_update_index_in_dim_41(%399, %402, %381) : (tensor<525xf32>, tensor<f32>, tensor<ui32>) -> tensor<525xf32>
                %404 = func.call @dynamic_index_in_dim_40(%403, %383) : (tensor<525xf32>, tensor<ui32>) -> tensor<f32>
                %405 = stablehlo.multiply %iterArg_196, %391 : tensor<f32>
                %406 = stablehlo.subtract %404, %405 : tensor<f32>
                %407 = func.call @dynamic_update_index_in_dim_41(%403, %406, %383) : (tensor<525xf32>, tensor<f32>, tensor<ui32>) -> tensor<525xf32>
                stablehlo.return %iterArg_193, %iterArg_194, %iterArg_195, %iterArg_196, %375, %407 : tensor<ui32>, tensor<3092x4xui32>, tensor<3092x4xf32>, tensor<f32>, tensor<ui32>, tensor<525xf32>
              }
              %367 = stablehlo.add %355#12, %363 : tensor<f32>
              %368 = stablehlo.broadcast_in_dim %367, dims = [] : (tensor<f32>) -> tensor<1xf32>
              %369 = stablehlo.broadcast_in_dim %355#11, dims = [] : (tensor<f32>) -> tensor<1xf32>
              %370 = stablehlo.concatenate %368, %369, dim = 0 : (tensor<1xf32>, tensor<1xf32>) -> tensor<2xf32>
              %371 = func.call @dynamic_update_index_in_dim_42(%iterArg_182, %370, %iterArg_180) : (tensor<640x2xf32>, tensor<2xf32>, tensor<ui32>) -> tensor<640x2xf32>
              %372 = stablehlo.multiply %363, %363 : tensor<f32>
              %373 = stablehlo.multiply %372, %350 : tensor<f32>
              %374 = stablehlo.add %iterArg_183, %373 : tensor<f32>
              stablehlo.return %iterArg_174, %iterArg_175, %iterArg_176, %iterArg_177, %iterArg_178, %iterArg_179, %338, %366#5, %371, %374 : tensor<ui32>, tensor<640x4xui32>, tensor<640x4xf32>, tensor<3092x4xui32>, tensor<3092x4xf32>, tensor<f32>, tensor<ui32>, tensor<525xf32>, tensor<640x2xf32>, tensor<f32>
            }
            %cst_171 = stablehlo.constant dense<0.000000e+00> : tensor<f32>
            %331 = stablehlo.compare EQ, %iterArg_160, %cst_171, FLOAT : (tensor<f32>, tensor<f32>) -> tensor<i1>
            %332 = stablehlo.select %331, %330#9, %iterArg_164 : tensor<i1>, tensor<f32>
            %333 = stablehlo.multiply %iterArg_159, %332 : tensor<f32>
            %334 = stablehlo.compare GT, %330#9, %333, FLOAT : (tensor<f32>, tensor<f32>) -> tensor<i1>
            %cst_172 = stablehlo.constant dense<1.000000e+02> : tensor<f32>
            %335 = stablehlo.compare LT, %iterArg_160, %cst_172, FLOAT : (tensor<f32>, tensor<f32>) -> tensor<i1>
            %336 = stablehlo.and %334, %335 : tensor<i1>
            %cst_173 = stablehlo.constant dense<1.000000e+00> : tensor<f32>
            %337 = stablehlo.add %iterArg_160, %cst_173 : tensor<f32>
            stablehlo.return %iterArg_153, %iterArg_154, %iterArg_155, %iterArg_156, %iterArg_157, %iterArg_158, %iterArg_159, %337, %330#7, %iterArg_161, %330#8, %332, %336 : tensor<f32>, tensor<ui32>, tensor<640x4xui32>, tensor<640x4xf32>, tensor<3092x4xui32>, tensor<3092x4xf32>, tensor<f32>, tensor<f32>, tensor<525xf32>, tensor<525xf32>, tensor<640x2xf32>, tensor<f32>, tensor<i1>
          }
          %c_152 = stablehlo.constant dense<0> : tensor<ui32>
          %320:6 = stablehlo.while(%iterArg_153 = %315#15, %iterArg_154 = %315#13, %iterArg_155 = %319#10, %iterArg_156 = %iterArg_132, %iterArg_157 = %c_152, %iterArg_158 = %iterArg_141) : tensor<ui32>, tensor<640x4xui32>, tensor<640x2xf32>, tensor<448xui32>, tensor<ui32>, tensor<1280xf32>
          cond {
            %321 = stablehlo.compare LT, %iterArg_157, %iterArg_153, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
            stablehlo.return %321 : tensor<i1>
          } do {
            %c_159 = stablehlo.constant dense<1> : tensor<ui32>
            %321 = stablehlo.add %iterArg_157, %c_159 : tensor<ui32>
            %c_160 = stablehlo.constant dense<0> : tensor<ui32>
            %322 = stablehlo.dynamic_slice %iterArg_154, %iterArg_157, %c_160, sizes = [1, 1] : (tensor<640x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
            %323 = stablehlo.reshape %322 : (tensor<1x1xui32>) -> tensor<ui32>
            %c_161 = stablehlo.constant dense<1> : tensor<ui32>
            %324 = stablehlo.dynamic_slice %iterArg_154, %iterArg_157, %c_161, sizes = [1, 1] : (tensor<640x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
            %325 = stablehlo.reshape %324 : (tensor<1x1xui32>) -> tensor<ui32>
            %c_162 = stablehlo.constant dense<2> : tensor<ui32>
            %326 = stablehlo.dynamic_slice %iterArg_154, %iterArg_157, %c_162, sizes = [1, 1] : (tensor<640x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
            %327 = stablehlo.reshape %326 : (tensor<1x1xui32>) -> tensor<ui32>
            %c_163 = stablehlo.constant dense<3> : tensor<ui32>
            %328 = stablehlo.dynamic_slice %iterArg_154, %iterArg_157, %c_163, sizes = [1, 1] : (tensor<640x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
            %329 = stablehlo.reshape %328 : (tensor<1x1xui32>) -> tensor<ui32>
            %c_164 = stablehlo.constant dense<0> : tensor<ui32>
            %330 = stablehlo.dynamic_slice %iterArg_155, %iterArg_157, %c_164, sizes = [1, 1] : (tensor<640x2xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
            %331 = stablehlo.reshape %330 : (tensor<1x1xf32>) -> tensor<f32>
            %c_165 = stablehlo.constant dense<1> : tensor<ui32>
            %332 = stablehlo.dynamic_slice %iterArg_155, %iterArg_157, %c_165, sizes = [1, 1] : (tensor<640x2xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
            %333 = stablehlo.reshape %332 : (tensor<1x1xf32>) -> tensor<f32>
            %c_166 = stablehlo.constant dense<76> : tensor<ui32>
            %334 = stablehlo.subtract %329, %c_166 : tensor<ui32>
            %c_167 = stablehlo.constant dense<1> : tensor<ui32>
            %335 = stablehlo.subtract %334, %c_167 : tensor<ui32>
            %336 = func.call @dynamic_index_in_dim_29(%iterArg_156, %335) : (tensor<448xui32>, tensor<ui32>) -> tensor<ui32>
            %337 = stablehlo.negate %331 : tensor<f32>
            %338 = func.call @dynamic_update_index_in_dim_43(%iterArg_158, %337, %327) : (tensor<1280xf32>, tensor<f32>, tensor<ui32>) -> tensor<1280xf32>
            %339 = func.call @dynamic_index_in_dim_31(%338, %336) : (tensor<1280xf32>, tensor<ui32>) -> tensor<f32>
            %340 = stablehlo.add %339, %331 : tensor<f32>
            %341 = func.call @dynamic_update_index_in_dim_43(%338, %340, %336) : (tensor<1280xf32>, tensor<f32>, tensor<ui32>) -> tensor<1280xf32>
            stablehlo.return %iterArg_153, %iterArg_154, %iterArg_155, %iterArg_156, %321, %341 : tensor<ui32>, tensor<640x4xui32>, tensor<640x2xf32>, tensor<448xui32>, tensor<ui32>, tensor<1280xf32>
          }
          stablehlo.return %iterArg, %iterArg_127, %iterArg_128, %iterArg_129, %iterArg_130, %iterArg_131, %iterArg_132, %iterArg_133, %iterArg_134, %iterArg_135, %iterArg_136, %iterArg_137, %iterArg_138, %315#16, %319#8, %320#5 : tensor<ui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<ui32>, tensor<1280xui32>, tensor<1280xui32>, tensor<448xui32>, tensor<1280xui32>, tensor<76xf32>, tensor<1280xf32>, tensor<1280xf32>, tensor<f32>, tensor<f32>, tensor<ui32>, tensor<525xf32>, tensor<1280xf32>
        }
        %232 = stablehlo.add %195, %231#15 : tensor<1280xf32>
        %cst_89 = stablehlo.constant dense<9.99999997E-7> : tensor<f32>
        %233 = stablehlo.broadcast_in_dim %cst_89, dims = [] : (tensor<f32>) -> tensor<1280xf32>
        %234 = stablehlo.multiply %233, %195 : tensor<1280xf32>
        %235 = stablehlo.compare LE, %232, %234, FLOAT : (tensor<1280xf32>, tensor<1280xf32>) -> tensor<1280xi1>
        %236 = stablehlo.convert %231#15 : (tensor<1280xf32>) -> tensor<1280xf64>
        %237 = stablehlo.broadcast_in_dim %arg2, dims = [] : (tensor<f64>) -> tensor<1280xf64>
        %238 = stablehlo.multiply %236, %237 : tensor<1280xf64>
        %239 = stablehlo.add %arg29, %238 : tensor<1280xf64>
        %c_90 = stablehlo.constant dense<0> : tensor<i64>
        %240 = func.call @_where_44(%235, %c_90, %239) : (tensor<1280xi1>, tensor<i64>, tensor<1280xf64>) -> tensor<1280xf64>
        %cst_91 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
        %241 = stablehlo.broadcast_in_dim %cst_91, dims = [] : (tensor<f64>) -> tensor<1280xf64>
        %242 = stablehlo.maximum %240, %241 : tensor<1280xf64>
        %cst_92 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
        %243 = stablehlo.broadcast_in_dim %cst_92, dims = [] : (tensor<f64>) -> tensor<448xf64>
        %c_93 = stablehlo.constant dense<0> : tensor<ui32>
        %244:5 = stablehlo.while(%iterArg = %arg6, %iterArg_127 = %arg7, %iterArg_128 = %242, %iterArg_129 = %c_93, %iterArg_130 = %243) : tensor<ui32>, tensor<1280xui32>, tensor<1280xf64>, tensor<ui32>, tensor<448xf64>
        cond {
          %309 = stablehlo.compare LT, %iterArg_129, %iterArg, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
          stablehlo.return %309 : tensor<i1>
        } do {
          %c_131 = stablehlo.constant dense<1> : tensor<ui32>
          %309 = stablehlo.add %iterArg_129, %c_131 : tensor<ui32>
          %310 = func.call @dynamic_index_in_dim_28(%iterArg_127, %iterArg_129) : (tensor<1280xui32>, tensor<ui32>) -> tensor<ui32>
          %311 = func.call @dynamic_index_in_dim_45(%iterArg_130, %310) : (tensor<448xf64>, tensor<ui32>) -> tensor<f64>
          %312 = func.call @dynamic_index_in_dim_46(%iterArg_128, %iterArg_129) : (tensor<1280xf64>, tensor<ui32>) -> tensor<f64>
          %313 = stablehlo.add %311, %312 : tensor<f64>
          %314 = func.call @dynamic_update_index_in_dim_47(%iterArg_130, %313, %310) : (tensor<448xf64>, tensor<f64>, tensor<ui32>) -> tensor<448xf64>
          stablehlo.return %iterArg, %iterArg_127, %iterArg_128, %309, %314 : tensor<ui32>, tensor<1280xui32>, tensor<1280xf64>, tensor<ui32>, tensor<448xf64>
        }
        %245 = stablehlo.convert %arg7 : (tensor<1280xui32>) -> tensor<1280xi32>
        %246 = stablehlo.broadcast_in_dim %245, dims = [0] : (tensor<1280xi32>) -> tensor<1280x1xi32>
        %247 = "stablehlo.gather"(%244#4, %246) <{dimension_numbers = #stablehlo.gather<collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1>}> : (tensor<448xf64>, tensor<1280x1xi32>) -> tensor<1280xf64>
        %cst_94 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
        %248 = stablehlo.broadcast_in_dim %cst_94, dims = [] : (tensor<f64>) -> tensor<1280xf64>
        %249 = stablehlo.compare GT, %247, %248, FLOAT : (tensor<1280xf64>, tensor<1280xf64>) -> tensor<1280xi1>
        %250 = stablehlo.divide %arg5, %247 : tensor<1280xf64>
        %c_95 = stablehlo.constant dense<0> : tensor<i64>
        %251 = func.call @_where_48(%249, %250, %c_95) : (tensor<1280xi1>, tensor<1280xf64>, tensor<i64>) -> tensor<1280xf64>
        %252 = stablehlo.multiply %242, %251 : tensor<1280xf64>
        %253 = stablehlo.subtract %252, %arg29 : tensor<1280xf64>
        %254 = stablehlo.negate %253 : tensor<1280xf64>
        %cst_96 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
        %255 = stablehlo.broadcast_in_dim %cst_96, dims = [] : (tensor<f64>) -> tensor<1280xf64>
        %256 = stablehlo.compare GT, %arg29, %255, FLOAT : (tensor<1280xf64>, tensor<1280xf64>) -> tensor<1280xi1>
        %257 = stablehlo.divide %254, %arg29 : tensor<1280xf64>
        %c_97 = stablehlo.constant dense<0> : tensor<i64>
        %258 = func.call @_where_48(%256, %257, %c_97) : (tensor<1280xi1>, tensor<1280xf64>, tensor<i64>) -> tensor<1280xf64>
        %cst_98 = stablehlo.constant dense<0xFFF0000000000000> : tensor<f64>
        %259 = stablehlo.broadcast_in_dim %cst_98, dims = [] : (tensor<f64>) -> tensor<1280xf64>
        %cst_99 = stablehlo.constant dense<0xFFF0000000000000> : tensor<f64>
        %cst_100 = stablehlo.constant dense<0xFFF0000000000000> : tensor<f64>
        %260:2 = stablehlo.reduce(%258 init: %cst_99), (%259 init: %cst_100) across dimensions = [0] : (tensor<1280xf64>, tensor<1280xf64>, tensor<f64>, tensor<f64>) -> (tensor<f64>, tensor<f64>)
         reducer(%arg39: tensor<f64>, %arg41: tensor<f64>) (%arg40: tensor<f64>, %arg42: tensor<f64>)  {
          %309 = stablehlo.maximum %arg39, %arg41 : tensor<f64>
          %310 = stablehlo.maximum %arg40, %arg42 : tensor<f64>
          stablehlo.return %309, %310 : tensor<f64>, tensor<f64>
        }
        %261 = stablehlo.maximum %260#0, %260#1 : tensor<f64>
        %cst_101 = stablehlo.constant dense<2.500000e-01> : tensor<f64>
        %c_102 = stablehlo.constant dense<1> : tensor<i64>
        %262 = func.call @clip_49(%261, %cst_101, %c_102) : (tensor<f64>, tensor<f64>, tensor<i64>) -> tensor<f64>
        %cst_103 = stablehlo.constant dense<1.000000e+00> : tensor<f64>
        %263 = stablehlo.divide %cst_103, %262 : tensor<f64>
        %cst_104 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
        %264 = stablehlo.broadcast_in_dim %cst_104, dims = [] : (tensor<f64>) -> tensor<76xf64>
        %c_105 = stablehlo.constant dense<0> : tensor<ui32>
        %265:7 = stablehlo.while(%iterArg = %arg11, %iterArg_127 = %arg12, %iterArg_128 = %arg13, %iterArg_129 = %arg14, %iterArg_130 = %253, %iterArg_131 = %c_105, %iterArg_132 = %264) : tensor<ui32>, tensor<6144xui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<1280xf64>, tensor<ui32>, tensor<76xf64>
        cond {
          %309 = stablehlo.compare LT, %iterArg_131, %iterArg, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
          stablehlo.return %309 : tensor<i1>
        } do {
          %c_133 = stablehlo.constant dense<1> : tensor<ui32>
          %309 = stablehlo.add %iterArg_131, %c_133 : tensor<ui32>
          %310 = func.call @dynamic_index_in_dim_50(%iterArg_127, %iterArg_131) : (tensor<6144xui32>, tensor<ui32>) -> tensor<ui32>
          %c_134 = stablehlo.constant dense<0> : tensor<ui32>
          %311 = stablehlo.dynamic_slice %iterArg_128, %iterArg_131, %c_134, sizes = [1, 1] : (tensor<6144x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
          %312 = stablehlo.reshape %311 : (tensor<1x1xui32>) -> tensor<ui32>
          %c_135 = stablehlo.constant dense<1> : tensor<ui32>
          %313 = stablehlo.dynamic_slice %iterArg_128, %iterArg_131, %c_135, sizes = [1, 1] : (tensor<6144x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
          %314 = stablehlo.reshape %313 : (tensor<1x1xui32>) -> tensor<ui32>
          %c_136 = stablehlo.constant dense<2> : tensor<ui32>
          %315 = stablehlo.dynamic_slice %iterArg_128, %iterArg_131, %c_136, sizes = [1, 1] : (tensor<6144x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
          %316 = stablehlo.reshape %315 : (tensor<1x1xui32>) -> tensor<ui32>
          %c_137 = stablehlo.constant dense<3> : tensor<ui32>
          %317 = stablehlo.dynamic_slice %iterArg_128, %iterArg_131, %c_137, sizes = [1, 1] : (tensor<6144x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
          %318 = stablehlo.reshape %317 : (tensor<1x1xui32>) -> tensor<ui32>
          %c_138 = stablehlo.constant dense<0> : tensor<ui32>
          %319 = stablehlo.dynamic_slice %iterArg_129, %iterArg_131, %c_138, sizes = [1, 1] : (tensor<6144x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
          %320 = stablehlo.reshape %319 : (tensor<1x1xf32>) -> tensor<f32>
          %c_139 = stablehlo.constant dense<1> : tensor<ui32>
          %321 = stablehlo.dynamic_slice %iterArg_129, %iterArg_131, %c_139, sizes = [1, 1] : (tensor<6144x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
          %322 = stablehlo.reshape %321 : (tensor<1x1xf32>) -> tensor<f32>
          %c_140 = stablehlo.constant dense<2> : tensor<ui32>
          %323 = stablehlo.dynamic_slice %iterArg_129, %iterArg_131, %c_140, sizes = [1, 1] : (tensor<6144x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
          %324 = stablehlo.reshape %323 : (tensor<1x1xf32>) -> tensor<f32>
          %c_141 = stablehlo.constant dense<3> : tensor<ui32>
          %325 = stablehlo.dynamic_slice %iterArg_129, %iterArg_131, %c_141, sizes = [1, 1] : (tensor<6144x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
          %326 = stablehlo.reshape %325 : (tensor<1x1xf32>) -> tensor<f32>
          %327 = stablehlo.convert %320 : (tensor<f32>) -> tensor<f64>
          %328 = func.call @dynamic_index_in_dim_46(%iterArg_130, %312) : (tensor<1280xf64>, tensor<ui32>) -> tensor<f64>
          %329 = stablehlo.multiply %327, %328 : tensor<f64>
          %330 = stablehlo.convert %322 : (tensor<f32>) -> tensor<f64>
          %331 = func.call @dynamic_index_in_dim_46(%iterArg_130, %314) : (tensor<1280xf64>, tensor<ui32>) -> tensor<f64>
          %332 = stablehlo.multiply %330, %331 : tensor<f64>
          %333 = stablehlo.convert %324 : (tensor<f32>) -> tensor<f64>
          %334 = func.call @dynamic_index_in_dim_46(%iterArg_130, %316) : (tensor<1280xf64>, tensor<ui32>) -> tensor<f64>
          %335 = stablehlo.multiply %333, %334 : tensor<f64>
          %336 = stablehlo.convert %326 : (tensor<f32>) -> tensor<f64>
          %337 = func.call @dynamic_index_in_dim_46(%iterArg_130, %318) : (tensor<1280xf64>, tensor<ui32>) -> tensor<f64>
          %338 = stablehlo.multiply %336, %337 : tensor<f64>
          %339 = stablehlo.add %329, %332 : tensor<f64>
          %340 = stablehlo.add %335, %338 : tensor<f64>
          %341 = stablehlo.add %339, %340 : tensor<f64>
          %342 = func.call @dynamic_index_in_dim_26(%iterArg_132, %310) : (tensor<76xf64>, tensor<ui32>) -> tensor<f64>
          %343 = stablehlo.add %342, %341 : tensor<f64>
          %344 = func.call @dynamic_update_index_in_dim(%iterArg_132, %343, %310) : (tensor<76xf64>, tensor<f64>, tensor<ui32>) -> tensor<76xf64>
          stablehlo.return %iterArg, %iterArg_127, %iterArg_128, %iterArg_129, %iterArg_130, %309, %344 : tensor<ui32>, tensor<6144xui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<1280xf64>, tensor<ui32>, tensor<76xf64>
        }
        %266 = stablehlo.convert %arg4 : (tensor<76xui32>) -> tensor<76xi32>
        %267 = stablehlo.broadcast_in_dim %266, dims = [0] : (tensor<76xi32>) -> tensor<76x1xi32>
        %268 = "stablehlo.gather"(%265#6, %267) <{dimension_numbers = #stablehlo.gather<collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1>}> : (tensor<76xf64>, tensor<76x1xi32>) -> tensor<76xf64>
        %269 = stablehlo.convert %arg15 : (tensor<76xf32>) -> tensor<76xf64>
        %270 = stablehlo.multiply %269, %268 : tensor<76xf64>
        %cst_106 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
        %271 = stablehlo.broadcast_in_dim %cst_106, dims = [] : (tensor<f64>) -> tensor<76xf64>
        %272 = stablehlo.maximum %arg30, %271 : tensor<76xf64>
        %273 = stablehlo.divide %arg16, %arg17 : tensor<76xf64>
        %274 = stablehlo.multiply %272, %273 : tensor<76xf64>
        %275 = stablehlo.multiply %274, %274 : tensor<76xf64>
        %276 = stablehlo.multiply %275, %274 : tensor<76xf64>
        %277 = stablehlo.multiply %276, %274 : tensor<76xf64>
        %278 = stablehlo.multiply %arg18, %276 : tensor<76xf64>
        %279 = stablehlo.multiply %278, %273 : tensor<76xf64>
        %280 = stablehlo.multiply %253, %arg32 : tensor<1280xf64>
        %cst_107 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
        %281 = stablehlo.broadcast_in_dim %cst_107, dims = [] : (tensor<f64>) -> tensor<1280xf64>
        %cst_108 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
        %cst_109 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
        %282:2 = stablehlo.reduce(%280 init: %cst_108), (%281 init: %cst_109) across dimensions = [0] : (tensor<1280xf64>, tensor<1280xf64>, tensor<f64>, tensor<f64>) -> (tensor<f64>, tensor<f64>)
         reducer(%arg39: tensor<f64>, %arg41: tensor<f64>) (%arg40: tensor<f64>, %arg42: tensor<f64>)  {
          %309 = stablehlo.add %arg39, %arg41 : tensor<f64>
          %310 = stablehlo.add %arg40, %arg42 : tensor<f64>
          stablehlo.return %309, %310 : tensor<f64>, tensor<f64>
        }
        %283 = stablehlo.add %282#0, %282#1 : tensor<f64>
        %284 = stablehlo.negate %283 : tensor<f64>
        %cst_110 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
        %cst_111 = stablehlo.constant dense<1.000000e+00> : tensor<f64>
        %285 = stablehlo.multiply %cst_110, %cst_111 : tensor<f64>
        %cst_112 = stablehlo.constant dense<2.000000e+00> : tensor<f64>
        %286 = stablehlo.multiply %cst_112, %263 : tensor<f64>
        %cst_113 = stablehlo.constant dense<1.000000e+00> : tensor<f64>
        %cst_114 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
        %287 = stablehlo.compare LT, %cst_113, %cst_114, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
        %cst_115 = stablehlo.constant dense<1.000000e+00> : tensor<f64>
        %c_116 = stablehlo.constant dense<0> : tensor<i32>
        %288:13 = stablehlo.while(%iterArg = %270, %iterArg_127 = %arg30, %iterArg_128 = %arg16, %iterArg_129 = %arg17, %iterArg_130 = %arg18, %iterArg_131 = %277, %iterArg_132 = %284, %iterArg_133 = %263, %iterArg_134 = %cst_115, %iterArg_135 = %285, %iterArg_136 = %286, %iterArg_137 = %287, %iterArg_138 = %c_116) : tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<i1>, tensor<i32>
        cond {
          %c_139 = stablehlo.constant dense<true> : tensor<i1>
          %309 = stablehlo.reduce(%iterArg_137 init: %c_139) applies stablehlo.and across dimensions = [] : (tensor<i1>, tensor<i1>) -> tensor<i1>
          %310 = stablehlo.not %309 : tensor<i1>
          %c_140 = stablehlo.constant dense<40> : tensor<i32>
          %311 = stablehlo.compare LT, %iterArg_138, %c_140, SIGNED : (tensor<i32>, tensor<i32>) -> tensor<i1>
          %312 = stablehlo.and %310, %311 : tensor<i1>
          stablehlo.return %312 : tensor<i1>
        } do {
          %309 = stablehlo.broadcast_in_dim %iterArg_134, dims = [] : (tensor<f64>) -> tensor<76xf64>
          %310 = stablehlo.multiply %309, %iterArg : tensor<76xf64>
          %311 = stablehlo.add %iterArg_127, %310 : tensor<76xf64>
          %cst_139 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
          %312 = stablehlo.broadcast_in_dim %cst_139, dims = [] : (tensor<f64>) -> tensor<76xf64>
          %313 = stablehlo.maximum %311, %312 : tensor<76xf64>
          %314 = stablehlo.divide %iterArg_128, %iterArg_129 : tensor<76xf64>
          %315 = stablehlo.multiply %313, %314 : tensor<76xf64>
          %316 = stablehlo.multiply %315, %315 : tensor<76xf64>
          %317 = stablehlo.multiply %316, %315 : tensor<76xf64>
          %318 = stablehlo.multiply %317, %315 : tensor<76xf64>
          %319 = stablehlo.multiply %iterArg_130, %317 : tensor<76xf64>
          %320 = stablehlo.multiply %319, %314 : tensor<76xf64>
          %321 = stablehlo.subtract %318, %iterArg_131 : tensor<76xf64>
          %322 = stablehlo.multiply %321, %iterArg : tensor<76xf64>
          %cst_140 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
          %323 = stablehlo.broadcast_in_dim %cst_140, dims = [] : (tensor<f64>) -> tensor<76xf64>
          %cst_141 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
          %cst_142 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
          %324:2 = stablehlo.reduce(%322 init: %cst_141), (%323 init: %cst_142) across dimensions = [0] : (tensor<76xf64>, tensor<76xf64>, tensor<f64>, tensor<f64>) -> (tensor<f64>, tensor<f64>)
           reducer(%arg39: tensor<f64>, %arg41: tensor<f64>) (%arg40: tensor<f64>, %arg42: tensor<f64>)  {
            %366 = stablehlo.add %arg39, %arg41 : tensor<f64>
            %367 = stablehlo.add %arg40, %arg42 : tensor<f64>
            stablehlo.return %366, %367 : tensor<f64>, tensor<f64>
          }
          %325 = stablehlo.add %324#0, %324#1 : tensor<f64>
          %326 = stablehlo.multiply %320, %iterArg : tensor<76xf64>
          %327 = stablehlo.multiply %326, %iterArg : tensor<76xf64>
          %cst_143 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
          %328 = stablehlo.broadcast_in_dim %cst_143, dims = [] : (tensor<f64>) -> tensor<76xf64>
          %cst_144 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
          %cst_145 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
          %329:2 = stablehlo.reduce(%327 init: %cst_144), (%328 init: %cst_145) across dimensions = [0] : (tensor<76xf64>, tensor<76xf64>, tensor<f64>, tensor<f64>) -> (tensor<f64>, tensor<f64>)
           reducer(%arg39: tensor<f64>, %arg41: tensor<f64>) (%arg40: tensor<f64>, %arg42: tensor<f64>)  {
            %366 = stablehlo.add %arg39, %arg41 : tensor<f64>
            %367 = stablehlo.add %arg40, %arg42 : tensor<f64>
            stablehlo.return %366, %367 : tensor<f64>, tensor<f64>
          }
          %330 = stablehlo.add %329#0, %329#1 : tensor<f64>
          %331 = stablehlo.subtract %325, %iterArg_132 : tensor<f64>
          %332 = stablehlo.abs %331 : tensor<f64>
          %cst_146 = stablehlo.constant dense<5.000000e-02> : tensor<f64>
          %333 = stablehlo.multiply %cst_146, %iterArg_132 : tensor<f64>
          %334 = stablehlo.compare LE, %332, %333, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
          %cst_147 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
          %335 = stablehlo.compare LE, %331, %cst_147, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
          %336 = stablehlo.compare EQ, %iterArg_134, %iterArg_133, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
          %337 = stablehlo.and %335, %336 : tensor<i1>
          %338 = stablehlo.or %334, %337 : tensor<i1>
          %cst_148 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
          %339 = stablehlo.compare GT, %iterArg_132, %cst_148, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
          %340 = stablehlo.not %339 : tensor<i1>
          %341 = stablehlo.or %338, %340 : tensor<i1>
          %cst_149 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
          %342 = stablehlo.compare LT, %331, %cst_149, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
          %343 = func.call @_where_16(%342, %iterArg_134, %iterArg_135) : (tensor<i1>, tensor<f64>, tensor<f64>) -> tensor<f64>
          %cst_150 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
          %344 = stablehlo.compare LT, %331, %cst_150, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
          %345 = func.call @_where_16(%344, %iterArg_136, %iterArg_134) : (tensor<i1>, tensor<f64>, tensor<f64>) -> tensor<f64>
          %cst_151 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
          %346 = stablehlo.compare LT, %331, %cst_151, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
          %347 = stablehlo.subtract %345, %343 : tensor<f64>
          %cst_152 = stablehlo.constant dense<0.005000000000000001> : tensor<f64>
          %348 = stablehlo.multiply %cst_152, %343 : tensor<f64>
          %349 = stablehlo.compare LT, %347, %348, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
          %350 = stablehlo.and %346, %349 : tensor<i1>
          %351 = stablehlo.or %341, %350 : tensor<i1>
          %352 = stablehlo.divide %331, %330 : tensor<f64>
          %353 = stablehlo.subtract %iterArg_134, %352 : tensor<f64>
          %354 = stablehlo.compare GT, %353, %343, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
          %355 = stablehlo.compare LT, %353, %345, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
          %356 = stablehlo.and %354, %355 : tensor<i1>
          %c_153 = stablehlo.constant dense<3> : tensor<i64>
          %357 = func.call @remainder_51(%iterArg_138, %c_153) : (tensor<i32>, tensor<i64>) -> tensor<i32>
          %c_154 = stablehlo.constant dense<2> : tensor<i32>
          %358 = stablehlo.compare NE, %357, %c_154, SIGNED : (tensor<i32>, tensor<i32>) -> tensor<i1>
          %359 = stablehlo.and %356, %358 : tensor<i1>
          %360 = stablehlo.add %343, %345 : tensor<f64>
          %cst_155 = stablehlo.constant dense<2.000000e+00> : tensor<f64>
          %361 = stablehlo.divide %360, %cst_155 : tensor<f64>
          %362 = func.call @_where_16(%359, %353, %361) : (tensor<i1>, tensor<f64>, tensor<f64>) -> tensor<f64>
          %363 = stablehlo.minimum %362, %iterArg_133 : tensor<f64>
          %364 = func.call @_where_16(%351, %iterArg_134, %363) : (tensor<i1>, tensor<f64>, tensor<f64>) -> tensor<f64>
          %c_156 = stablehlo.constant dense<1> : tensor<i32>
          %365 = stablehlo.add %iterArg_138, %c_156 : tensor<i32>
          stablehlo.return %iterArg, %iterArg_127, %iterArg_128, %iterArg_129, %iterArg_130, %iterArg_131, %iterArg_132, %iterArg_133, %364, %343, %345, %351, %365 : tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<76xf64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<i1>, tensor<i32>
        }
        %cst_117 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
        %289 = stablehlo.compare GT, %284, %cst_117, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
        %290 = func.call @_where_16(%288#11, %288#8, %288#9) : (tensor<i1>, tensor<f64>, tensor<f64>) -> tensor<f64>
        %c_118 = stablehlo.constant dense<0> : tensor<i64>
        %291 = func.call @_where_17(%289, %290, %c_118) : (tensor<i1>, tensor<f64>, tensor<i64>) -> tensor<f64>
        %cst_119 = stablehlo.constant dense<5.000000e-01> : tensor<f64>
        %292 = stablehlo.compare LT, %291, %cst_119, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
        %cst_120 = stablehlo.constant dense<4.000000e+00> : tensor<f64>
        %293 = stablehlo.multiply %cst_120, %173 : tensor<f64>
        %cst_121 = stablehlo.constant dense<1.000000e+00> : tensor<f64>
        %294 = stablehlo.compare GE, %291, %cst_121, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
        %cst_122 = stablehlo.constant dense<2.000000e+00> : tensor<f64>
        %295 = stablehlo.divide %173, %cst_122 : tensor<f64>
        %296 = func.call @_where_16(%294, %295, %173) : (tensor<i1>, tensor<f64>, tensor<f64>) -> tensor<f64>
        %297 = func.call @_where_16(%292, %293, %296) : (tensor<i1>, tensor<f64>, tensor<f64>) -> tensor<f64>
        %298 = stablehlo.broadcast_in_dim %291, dims = [] : (tensor<f64>) -> tensor<1280xf64>
        %299 = stablehlo.multiply %298, %253 : tensor<1280xf64>
        %300 = stablehlo.add %arg29, %299 : tensor<1280xf64>
        %cst_123 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
        %301 = stablehlo.broadcast_in_dim %cst_123, dims = [] : (tensor<f64>) -> tensor<1280xf64>
        %cst_124 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
        %cst_125 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
        %302:2 = stablehlo.reduce(%300 init: %cst_124), (%301 init: %cst_125) across dimensions = [0] : (tensor<1280xf64>, tensor<1280xf64>, tensor<f64>, tensor<f64>) -> (tensor<f64>, tensor<f64>)
         reducer(%arg39: tensor<f64>, %arg41: tensor<f64>) (%arg40: tensor<f64>, %arg42: tensor<f64>)  {
          %309 = stablehlo.add %arg39, %arg41 : tensor<f64>
          %310 = stablehlo.add %arg40, %arg42 : tensor<f64>
          stablehlo.return %309, %310 : tensor<f64>, tensor<f64>
        }
        %303 = stablehlo.add %302#0, %302#1 : tensor<f64>
        %304 = stablehlo.is_finite %303 : (tensor<f64>) -> tensor<i1>
        %305 = stablehlo.and %171, %304 : tensor<i1>
        %cst_126 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
        %306 = stablehlo.broadcast_in_dim %cst_126, dims = [] : (tensor<f64>) -> tensor<1280xf64>
        %307 = stablehlo.maximum %300, %306 : tensor<1280xf64>
        %308 = func.call @_where_52(%305, %307, %arg29) : (tensor<i1>, tensor<1280xf64>, tensor<1280xf64>) -> tensor<1280xf64>
        stablehlo.return %308, %297 : tensor<1280xf64>, tensor<f64>
      }, {
        stablehlo.return %arg1, %arg35 : tensor<1280xf64>, tensor<f64>
      }) : (tensor<i32>) -> (tensor<1280xf64>, tensor<f64>)
      %cst_7 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %19 = stablehlo.broadcast_in_dim %cst_7, dims = [] : (tensor<f64>) -> tensor<76xf64>
      %c_8 = stablehlo.constant dense<0> : tensor<ui32>
      %20:7 = stablehlo.while(%iterArg = %arg11, %iterArg_60 = %arg12, %iterArg_61 = %arg13, %iterArg_62 = %arg14, %iterArg_63 = %18#0, %iterArg_64 = %c_8, %iterArg_65 = %19) : tensor<ui32>, tensor<6144xui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<1280xf64>, tensor<ui32>, tensor<76xf64>
      cond {
        %166 = stablehlo.compare LT, %iterArg_64, %iterArg, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
        stablehlo.return %166 : tensor<i1>
      } do {
        %c_66 = stablehlo.constant dense<1> : tensor<ui32>
        %166 = stablehlo.add %iterArg_64, %c_66 : tensor<ui32>
        %167 = func.call @dynamic_index_in_dim_50(%iterArg_60, %iterArg_64) : (tensor<6144xui32>, tensor<ui32>) -> tensor<ui32>
        %c_67 = stablehlo.constant dense<0> : tensor<ui32>
        %168 = stablehlo.dynamic_slice %iterArg_61, %iterArg_64, %c_67, sizes = [1, 1] : (tensor<6144x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
        %169 = stablehlo.reshape %168 : (tensor<1x1xui32>) -> tensor<ui32>
        %c_68 = stablehlo.constant dense<1> : tensor<ui32>
        %170 = stablehlo.dynamic_slice %iterArg_61, %iterArg_64, %c_68, sizes = [1, 1] : (tensor<6144x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
        %171 = stablehlo.reshape %170 : (tensor<1x1xui32>) -> tensor<ui32>
        %c_69 = stablehlo.constant dense<2> : tensor<ui32>
        %172 = stablehlo.dynamic_slice %iterArg_61, %iterArg_64, %c_69, sizes = [1, 1] : (tensor<6144x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
        %173 = stablehlo.reshape %172 : (tensor<1x1xui32>) -> tensor<ui32>
        %c_70 = stablehlo.constant dense<3> : tensor<ui32>
        %174 = stablehlo.dynamic_slice %iterArg_61, %iterArg_64, %c_70, sizes = [1, 1] : (tensor<6144x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
        %175 = stablehlo.reshape %174 : (tensor<1x1xui32>) -> tensor<ui32>
        %c_71 = stablehlo.constant dense<0> : tensor<ui32>
        %176 = stablehlo.dynamic_slice %iterArg_62, %iterArg_64, %c_71, sizes = [1, 1] : (tensor<6144x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
        %177 = stablehlo.reshape %176 : (tensor<1x1xf32>) -> tensor<f32>
        %c_72 = stablehlo.constant dense<1> : tensor<ui32>
        %178 = stablehlo.dynamic_slice %iterArg_62, %iterArg_64, %c_72, sizes = [1, 1] : (tensor<6144x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
        %179 = stablehlo.reshape %178 : (tensor<1x1xf32>) -> tensor<f32>
        %c_73 = stablehlo.constant dense<2> : tensor<ui32>
        %180 = stablehlo.dynamic_slice %iterArg_62, %iterArg_64, %c_73, sizes = [1, 1] : (tensor<6144x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
        %181 = stablehlo.reshape %180 : (tensor<1x1xf32>) -> tensor<f32>
        %c_74 = stablehlo.constant dense<3> : tensor<ui32>
        %182 = stablehlo.dynamic_slice %iterArg_62, %iterArg_64, %c_74, sizes = [1, 1] : (tensor<6144x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
        %183 = stablehlo.reshape %182 : (tensor<1x1xf32>) -> tensor<f32>
        %184 = stablehlo.convert %177 : (tensor<f32>) -> tensor<f64>
        %185 = func.call @dynamic_index_in_dim_46(%iterArg_63, %169) : (tensor<1280xf64>, tensor<ui32>) -> tensor<f64>
        %186 = stablehlo.multiply %184, %185 : tensor<f64>
        %187 = stablehlo.convert %179 : (tensor<f32>) -> tensor<f64>
        %188 = func.call @dynamic_index_in_dim_46(%iterArg_63, %171) : (tensor<1280xf64>, tensor<ui32>) -> tensor<f64>
        %189 = stablehlo.multiply %187, %188 : tensor<f64>
        %190 = stablehlo.convert %181 : (tensor<f32>) -> tensor<f64>
        %191 = func.call @dynamic_index_in_dim_46(%iterArg_63, %173) : (tensor<1280xf64>, tensor<ui32>) -> tensor<f64>
        %192 = stablehlo.multiply %190, %191 : tensor<f64>
        %193 = stablehlo.convert %183 : (tensor<f32>) -> tensor<f64>
        %194 = func.call @dynamic_index_in_dim_46(%iterArg_63, %175) : (tensor<1280xf64>, tensor<ui32>) -> tensor<f64>
        %195 = stablehlo.multiply %193, %194 : tensor<f64>
        %196 = stablehlo.add %186, %189 : tensor<f64>
        %197 = stablehlo.add %192, %195 : tensor<f64>
        %198 = stablehlo.add %196, %197 : tensor<f64>
        %199 = func.call @dynamic_index_in_dim_26(%iterArg_65, %167) : (tensor<76xf64>, tensor<ui32>) -> tensor<f64>
        %200 = stablehlo.add %199, %198 : tensor<f64>
        %201 = func.call @dynamic_update_index_in_dim(%iterArg_65, %200, %167) : (tensor<76xf64>, tensor<f64>, tensor<ui32>) -> tensor<76xf64>
        stablehlo.return %iterArg, %iterArg_60, %iterArg_61, %iterArg_62, %iterArg_63, %166, %201 : tensor<ui32>, tensor<6144xui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<1280xf64>, tensor<ui32>, tensor<76xf64>
      }
      %21 = stablehlo.convert %arg4 : (tensor<76xui32>) -> tensor<76xi32>
      %22 = stablehlo.broadcast_in_dim %21, dims = [0] : (tensor<76xi32>) -> tensor<76x1xi32>
      %23 = "stablehlo.gather"(%20#6, %22) <{dimension_numbers = #stablehlo.gather<collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1>}> : (tensor<76xf64>, tensor<76x1xi32>) -> tensor<76xf64>
      %24 = stablehlo.convert %arg15 : (tensor<76xf32>) -> tensor<76xf64>
      %25 = stablehlo.multiply %24, %23 : tensor<76xf64>
      %26 = stablehlo.add %arg19, %25 : tensor<76xf64>
      %cst_9 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %27 = stablehlo.broadcast_in_dim %cst_9, dims = [] : (tensor<f64>) -> tensor<76xf64>
      %28 = stablehlo.maximum %26, %27 : tensor<76xf64>
      %29 = stablehlo.divide %arg16, %arg17 : tensor<76xf64>
      %30 = stablehlo.multiply %28, %29 : tensor<76xf64>
      %31 = stablehlo.multiply %30, %30 : tensor<76xf64>
      %32 = stablehlo.multiply %31, %30 : tensor<76xf64>
      %33 = stablehlo.multiply %32, %30 : tensor<76xf64>
      %34 = stablehlo.multiply %arg18, %32 : tensor<76xf64>
      %35 = stablehlo.multiply %34, %29 : tensor<76xf64>
      %36 = stablehlo.add %arg20, %33 : tensor<76xf64>
      %37 = stablehlo.convert %arg15 : (tensor<76xf32>) -> tensor<76xf64>
      %38 = stablehlo.multiply %37, %36 : tensor<76xf64>
      %cst_10 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %39 = stablehlo.broadcast_in_dim %cst_10, dims = [] : (tensor<f64>) -> tensor<76xf64>
      %c_11 = stablehlo.constant dense<0> : tensor<ui32>
      %40:5 = stablehlo.while(%iterArg = %arg3, %iterArg_60 = %arg4, %iterArg_61 = %38, %iterArg_62 = %c_11, %iterArg_63 = %39) : tensor<ui32>, tensor<76xui32>, tensor<76xf64>, tensor<ui32>, tensor<76xf64>
      cond {
        %166 = stablehlo.compare LT, %iterArg_62, %iterArg, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
        stablehlo.return %166 : tensor<i1>
      } do {
        %c_64 = stablehlo.constant dense<1> : tensor<ui32>
        %166 = stablehlo.add %iterArg_62, %c_64 : tensor<ui32>
        %167 = func.call @dynamic_index_in_dim_25(%iterArg_60, %iterArg_62) : (tensor<76xui32>, tensor<ui32>) -> tensor<ui32>
        %168 = func.call @dynamic_index_in_dim_26(%iterArg_63, %167) : (tensor<76xf64>, tensor<ui32>) -> tensor<f64>
        %169 = func.call @dynamic_index_in_dim_26(%iterArg_61, %iterArg_62) : (tensor<76xf64>, tensor<ui32>) -> tensor<f64>
        %170 = stablehlo.add %168, %169 : tensor<f64>
        %171 = func.call @dynamic_update_index_in_dim(%iterArg_63, %170, %167) : (tensor<76xf64>, tensor<f64>, tensor<ui32>) -> tensor<76xf64>
        stablehlo.return %iterArg, %iterArg_60, %iterArg_61, %166, %171 : tensor<ui32>, tensor<76xui32>, tensor<76xf64>, tensor<ui32>, tensor<76xf64>
      }
      %cst_12 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %41 = stablehlo.broadcast_in_dim %cst_12, dims = [] : (tensor<f64>) -> tensor<1280xf64>
      %c_13 = stablehlo.constant dense<0> : tensor<ui32>
      %42:7 = stablehlo.while(%iterArg = %arg21, %iterArg_60 = %arg22, %iterArg_61 = %arg8, %iterArg_62 = %arg9, %iterArg_63 = %40#4, %iterArg_64 = %c_13, %iterArg_65 = %41) : tensor<ui32>, tensor<6144xui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<76xf64>, tensor<ui32>, tensor<1280xf64>
      cond {
        %166 = stablehlo.compare LT, %iterArg_64, %iterArg, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
        stablehlo.return %166 : tensor<i1>
      } do {
        %c_66 = stablehlo.constant dense<1> : tensor<ui32>
        %166 = stablehlo.add %iterArg_64, %c_66 : tensor<ui32>
        %167 = func.call @dynamic_index_in_dim_50(%iterArg_60, %iterArg_64) : (tensor<6144xui32>, tensor<ui32>) -> tensor<ui32>
        %c_67 = stablehlo.constant dense<0> : tensor<ui32>
        %168 = stablehlo.dynamic_slice %iterArg_61, %iterArg_64, %c_67, sizes = [1, 1] : (tensor<6144x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
        %169 = stablehlo.reshape %168 : (tensor<1x1xui32>) -> tensor<ui32>
        %c_68 = stablehlo.constant dense<1> : tensor<ui32>
        %170 = stablehlo.dynamic_slice %iterArg_61, %iterArg_64, %c_68, sizes = [1, 1] : (tensor<6144x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
        %171 = stablehlo.reshape %170 : (tensor<1x1xui32>) -> tensor<ui32>
        %c_69 = stablehlo.constant dense<2> : tensor<ui32>
        %172 = stablehlo.dynamic_slice %iterArg_61, %iterArg_64, %c_69, sizes = [1, 1] : (tensor<6144x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
        %173 = stablehlo.reshape %172 : (tensor<1x1xui32>) -> tensor<ui32>
        %c_70 = stablehlo.constant dense<3> : tensor<ui32>
        %174 = stablehlo.dynamic_slice %iterArg_61, %iterArg_64, %c_70, sizes = [1, 1] : (tensor<6144x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xui32>
        %175 = stablehlo.reshape %174 : (tensor<1x1xui32>) -> tensor<ui32>
        %c_71 = stablehlo.constant dense<0> : tensor<ui32>
        %176 = stablehlo.dynamic_slice %iterArg_62, %iterArg_64, %c_71, sizes = [1, 1] : (tensor<6144x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
        %177 = stablehlo.reshape %176 : (tensor<1x1xf32>) -> tensor<f32>
        %c_72 = stablehlo.constant dense<1> : tensor<ui32>
        %178 = stablehlo.dynamic_slice %iterArg_62, %iterArg_64, %c_72, sizes = [1, 1] : (tensor<6144x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
        %179 = stablehlo.reshape %178 : (tensor<1x1xf32>) -> tensor<f32>
        %c_73 = stablehlo.constant dense<2> : tensor<ui32>
        %180 = stablehlo.dynamic_slice %iterArg_62, %iterArg_64, %c_73, sizes = [1, 1] : (tensor<6144x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
        %181 = stablehlo.reshape %180 : (tensor<1x1xf32>) -> tensor<f32>
        %c_74 = stablehlo.constant dense<3> : tensor<ui32>
        %182 = stablehlo.dynamic_slice %iterArg_62, %iterArg_64, %c_74, sizes = [1, 1] : (tensor<6144x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<1x1xf32>
        %183 = stablehlo.reshape %182 : (tensor<1x1xf32>) -> tensor<f32>
        %184 = stablehlo.convert %177 : (tensor<f32>) -> tensor<f64>
        %185 = func.call @dynamic_index_in_dim_26(%iterArg_63, %169) : (tensor<76xf64>, tensor<ui32>) -> tensor<f64>
        %186 = stablehlo.multiply %184, %185 : tensor<f64>
        %187 = stablehlo.convert %179 : (tensor<f32>) -> tensor<f64>
        %188 = func.call @dynamic_index_in_dim_26(%iterArg_63, %171) : (tensor<76xf64>, tensor<ui32>) -> tensor<f64>
        %189 = stablehlo.multiply %187, %188 : tensor<f64>
        %190 = stablehlo.convert %181 : (tensor<f32>) -> tensor<f64>
        %191 = func.call @dynamic_index_in_dim_26(%iterArg_63, %173) : (tensor<76xf64>, tensor<ui32>) -> tensor<f64>
        %192 = stablehlo.multiply %190, %191 : tensor<f64>
        %193 = stablehlo.convert %183 : (tensor<f32>) -> tensor<f64>
        %194 = func.call @dynamic_index_in_dim_26(%iterArg_63, %175) : (tensor<76xf64>, tensor<ui32>) -> tensor<f64>
        %195 = stablehlo.multiply %193, %194 : tensor<f64>
        %196 = stablehlo.add %186, %189 : tensor<f64>
        %197 = stablehlo.add %192, %195 : tensor<f64>
        %198 = stablehlo.add %196, %197 : tensor<f64>
        %199 = func.call @dynamic_index_in_dim_46(%iterArg_65, %167) : (tensor<1280xf64>, tensor<ui32>) -> tensor<f64>
        %200 = stablehlo.add %199, %198 : tensor<f64>
        %201 = func.call @dynamic_update_index_in_dim_53(%iterArg_65, %200, %167) : (tensor<1280xf64>, tensor<f64>, tensor<ui32>) -> tensor<1280xf64>
        stablehlo.return %iterArg, %iterArg_60, %iterArg_61, %iterArg_62, %iterArg_63, %166, %201 : tensor<ui32>, tensor<6144xui32>, tensor<6144x4xui32>, tensor<6144x4xf32>, tensor<76xf64>, tensor<ui32>, tensor<1280xf64>
      }
      %43 = stablehlo.multiply %26, %36 : tensor<76xf64>
      %cst_14 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %44 = stablehlo.broadcast_in_dim %cst_14, dims = [] : (tensor<f64>) -> tensor<76xf64>
      %cst_15 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %cst_16 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %45:2 = stablehlo.reduce(%43 init: %cst_15), (%44 init: %cst_16) across dimensions = [0] : (tensor<76xf64>, tensor<76xf64>, tensor<f64>, tensor<f64>) -> (tensor<f64>, tensor<f64>)
       reducer(%arg39: tensor<f64>, %arg41: tensor<f64>) (%arg40: tensor<f64>, %arg42: tensor<f64>)  {
        %166 = stablehlo.add %arg39, %arg41 : tensor<f64>
        %167 = stablehlo.add %arg40, %arg42 : tensor<f64>
        stablehlo.return %166, %167 : tensor<f64>, tensor<f64>
      }
      %46 = stablehlo.add %45#0, %45#1 : tensor<f64>
      %cst_17 = stablehlo.constant dense<0x7FF0000000000000> : tensor<f64>
      %47 = stablehlo.broadcast_in_dim %cst_17, dims = [] : (tensor<f64>) -> tensor<448xf64>
      %c_18 = stablehlo.constant dense<0> : tensor<ui32>
      %48:5 = stablehlo.while(%iterArg = %arg6, %iterArg_60 = %arg7, %iterArg_61 = %42#6, %iterArg_62 = %c_18, %iterArg_63 = %47) : tensor<ui32>, tensor<1280xui32>, tensor<1280xf64>, tensor<ui32>, tensor<448xf64>
      cond {
        %166 = stablehlo.compare LT, %iterArg_62, %iterArg, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
        stablehlo.return %166 : tensor<i1>
      } do {
        %c_64 = stablehlo.constant dense<1> : tensor<ui32>
        %166 = stablehlo.add %iterArg_62, %c_64 : tensor<ui32>
        %167 = func.call @dynamic_index_in_dim_28(%iterArg_60, %iterArg_62) : (tensor<1280xui32>, tensor<ui32>) -> tensor<ui32>
        %168 = func.call @dynamic_index_in_dim_45(%iterArg_63, %167) : (tensor<448xf64>, tensor<ui32>) -> tensor<f64>
        %169 = func.call @dynamic_index_in_dim_46(%iterArg_61, %iterArg_62) : (tensor<1280xf64>, tensor<ui32>) -> tensor<f64>
        %170 = stablehlo.compare LT, %169, %168, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
        %171 = stablehlo.select %170, %169, %168 : tensor<i1>, tensor<f64>
        %172 = func.call @dynamic_update_index_in_dim_47(%iterArg_63, %171, %167) : (tensor<448xf64>, tensor<f64>, tensor<ui32>) -> tensor<448xf64>
        stablehlo.return %iterArg, %iterArg_60, %iterArg_61, %166, %172 : tensor<ui32>, tensor<1280xui32>, tensor<1280xf64>, tensor<ui32>, tensor<448xf64>
      }
      %49 = stablehlo.convert %arg7 : (tensor<1280xui32>) -> tensor<1280xi32>
      %50 = stablehlo.broadcast_in_dim %49, dims = [0] : (tensor<1280xi32>) -> tensor<1280x1xi32>
      %51 = "stablehlo.gather"(%48#4, %50) <{dimension_numbers = #stablehlo.gather<collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1>}> : (tensor<448xf64>, tensor<1280x1xi32>) -> tensor<1280xf64>
      %52 = stablehlo.subtract %42#6, %51 : tensor<1280xf64>
      %53 = stablehlo.multiply %18#0, %52 : tensor<1280xf64>
      %cst_19 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %54 = stablehlo.broadcast_in_dim %cst_19, dims = [] : (tensor<f64>) -> tensor<1280xf64>
      %cst_20 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %cst_21 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %55:2 = stablehlo.reduce(%53 init: %cst_20), (%54 init: %cst_21) across dimensions = [0] : (tensor<1280xf64>, tensor<1280xf64>, tensor<f64>, tensor<f64>) -> (tensor<f64>, tensor<f64>)
       reducer(%arg39: tensor<f64>, %arg41: tensor<f64>) (%arg40: tensor<f64>, %arg42: tensor<f64>)  {
        %166 = stablehlo.add %arg39, %arg41 : tensor<f64>
        %167 = stablehlo.add %arg40, %arg42 : tensor<f64>
        stablehlo.return %166, %167 : tensor<f64>, tensor<f64>
      }
      %56 = stablehlo.add %55#0, %55#1 : tensor<f64>
      %cst_22 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %57 = stablehlo.compare GT, %46, %cst_22, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
      %58 = stablehlo.divide %56, %46 : tensor<f64>
      %c_23 = stablehlo.constant dense<0> : tensor<i64>
      %59 = func.call @_where_17(%57, %58, %c_23) : (tensor<i1>, tensor<f64>, tensor<i64>) -> tensor<f64>
      %60 = stablehlo.compare GT, %59, %arg23, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
      %61 = stablehlo.and %arg36, %60 : tensor<i1>
      %cst_24 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %62 = stablehlo.broadcast_in_dim %cst_24, dims = [] : (tensor<f64>) -> tensor<76xf64>
      %63 = stablehlo.maximum %26, %62 : tensor<76xf64>
      %64 = stablehlo.divide %arg16, %arg17 : tensor<76xf64>
      %65 = stablehlo.multiply %63, %64 : tensor<76xf64>
      %66 = stablehlo.multiply %65, %65 : tensor<76xf64>
      %67 = stablehlo.multiply %66, %65 : tensor<76xf64>
      %68 = stablehlo.multiply %67, %65 : tensor<76xf64>
      %69 = stablehlo.multiply %arg18, %67 : tensor<76xf64>
      %70 = stablehlo.multiply %69, %64 : tensor<76xf64>
      %71 = stablehlo.add %arg24, %68 : tensor<76xf64>
      %cst_25 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %72 = stablehlo.broadcast_in_dim %cst_25, dims = [] : (tensor<f64>) -> tensor<76xf64>
      %73 = stablehlo.maximum %26, %72 : tensor<76xf64>
      %74 = stablehlo.multiply %73, %71 : tensor<76xf64>
      %cst_26 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %75 = stablehlo.broadcast_in_dim %cst_26, dims = [] : (tensor<f64>) -> tensor<76xf64>
      %cst_27 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %cst_28 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %76:2 = stablehlo.reduce(%74 init: %cst_27), (%75 init: %cst_28) across dimensions = [0] : (tensor<76xf64>, tensor<76xf64>, tensor<f64>, tensor<f64>) -> (tensor<f64>, tensor<f64>)
       reducer(%arg39: tensor<f64>, %arg41: tensor<f64>) (%arg40: tensor<f64>, %arg42: tensor<f64>)  {
        %166 = stablehlo.add %arg39, %arg41 : tensor<f64>
        %167 = stablehlo.add %arg40, %arg42 : tensor<f64>
        stablehlo.return %166, %167 : tensor<f64>, tensor<f64>
      }
      %77 = stablehlo.add %76#0, %76#1 : tensor<f64>
      %78 = stablehlo.subtract %77, %arg25 : tensor<f64>
      %cst_29 = stablehlo.constant dense<3.000000e-01> : tensor<f64>
      %79 = stablehlo.multiply %cst_29, %78 : tensor<f64>
      %80 = stablehlo.maximum %79, %arg26 : tensor<f64>
      %81 = stablehlo.subtract %77, %arg27 : tensor<f64>
      %82 = stablehlo.maximum %81, %80 : tensor<f64>
      %cst_30 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %83 = stablehlo.broadcast_in_dim %cst_30, dims = [] : (tensor<f64>) -> tensor<76xf64>
      %84 = stablehlo.maximum %arg30, %83 : tensor<76xf64>
      %85 = stablehlo.divide %arg16, %arg17 : tensor<76xf64>
      %86 = stablehlo.multiply %84, %85 : tensor<76xf64>
      %87 = stablehlo.multiply %86, %86 : tensor<76xf64>
      %88 = stablehlo.multiply %87, %86 : tensor<76xf64>
      %89 = stablehlo.multiply %88, %86 : tensor<76xf64>
      %90 = stablehlo.multiply %arg18, %88 : tensor<76xf64>
      %91 = stablehlo.multiply %90, %85 : tensor<76xf64>
      %92 = stablehlo.add %arg24, %89 : tensor<76xf64>
      %cst_31 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %93 = stablehlo.broadcast_in_dim %cst_31, dims = [] : (tensor<f64>) -> tensor<76xf64>
      %94 = stablehlo.maximum %arg30, %93 : tensor<76xf64>
      %95 = stablehlo.multiply %94, %92 : tensor<76xf64>
      %cst_32 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %96 = stablehlo.broadcast_in_dim %cst_32, dims = [] : (tensor<f64>) -> tensor<76xf64>
      %cst_33 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %cst_34 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %97:2 = stablehlo.reduce(%95 init: %cst_33), (%96 init: %cst_34) across dimensions = [0] : (tensor<76xf64>, tensor<76xf64>, tensor<f64>, tensor<f64>) -> (tensor<f64>, tensor<f64>)
       reducer(%arg39: tensor<f64>, %arg41: tensor<f64>) (%arg40: tensor<f64>, %arg42: tensor<f64>)  {
        %166 = stablehlo.add %arg39, %arg41 : tensor<f64>
        %167 = stablehlo.add %arg40, %arg42 : tensor<f64>
        stablehlo.return %166, %167 : tensor<f64>, tensor<f64>
      }
      %98 = stablehlo.add %97#0, %97#1 : tensor<f64>
      %cst_35 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %99 = stablehlo.broadcast_in_dim %cst_35, dims = [] : (tensor<f64>) -> tensor<76xf64>
      %100 = stablehlo.maximum %26, %99 : tensor<76xf64>
      %101 = stablehlo.divide %arg16, %arg17 : tensor<76xf64>
      %102 = stablehlo.multiply %100, %101 : tensor<76xf64>
      %103 = stablehlo.multiply %102, %102 : tensor<76xf64>
      %104 = stablehlo.multiply %103, %102 : tensor<76xf64>
      %105 = stablehlo.multiply %104, %102 : tensor<76xf64>
      %106 = stablehlo.multiply %arg18, %104 : tensor<76xf64>
      %107 = stablehlo.multiply %106, %101 : tensor<76xf64>
      %108 = stablehlo.add %arg24, %105 : tensor<76xf64>
      %cst_36 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %109 = stablehlo.broadcast_in_dim %cst_36, dims = [] : (tensor<f64>) -> tensor<76xf64>
      %110 = stablehlo.maximum %26, %109 : tensor<76xf64>
      %111 = stablehlo.multiply %110, %108 : tensor<76xf64>
      %cst_37 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %112 = stablehlo.broadcast_in_dim %cst_37, dims = [] : (tensor<f64>) -> tensor<76xf64>
      %cst_38 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %cst_39 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %113:2 = stablehlo.reduce(%111 init: %cst_38), (%112 init: %cst_39) across dimensions = [0] : (tensor<76xf64>, tensor<76xf64>, tensor<f64>, tensor<f64>) -> (tensor<f64>, tensor<f64>)
       reducer(%arg39: tensor<f64>, %arg41: tensor<f64>) (%arg40: tensor<f64>, %arg42: tensor<f64>)  {
        %166 = stablehlo.add %arg39, %arg41 : tensor<f64>
        %167 = stablehlo.add %arg40, %arg42 : tensor<f64>
        stablehlo.return %166, %167 : tensor<f64>, tensor<f64>
      }
      %114 = stablehlo.add %113#0, %113#1 : tensor<f64>
      %cst_40 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %115 = stablehlo.broadcast_in_dim %cst_40, dims = [] : (tensor<f64>) -> tensor<76xf64>
      %116 = stablehlo.maximum %arg30, %115 : tensor<76xf64>
      %117 = stablehlo.multiply %116, %arg31 : tensor<76xf64>
      %118 = stablehlo.subtract %26, %arg30 : tensor<76xf64>
      %119 = stablehlo.multiply %117, %118 : tensor<76xf64>
      %cst_41 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %120 = stablehlo.broadcast_in_dim %cst_41, dims = [] : (tensor<f64>) -> tensor<76xf64>
      %c_42 = stablehlo.constant dense<0> : tensor<ui32>
      %121:5 = stablehlo.while(%iterArg = %arg3, %iterArg_60 = %arg4, %iterArg_61 = %119, %iterArg_62 = %c_42, %iterArg_63 = %120) : tensor<ui32>, tensor<76xui32>, tensor<76xf64>, tensor<ui32>, tensor<76xf64>
      cond {
        %166 = stablehlo.compare LT, %iterArg_62, %iterArg, UNSIGNED : (tensor<ui32>, tensor<ui32>) -> tensor<i1>
        stablehlo.return %166 : tensor<i1>
      } do {
        %c_64 = stablehlo.constant dense<1> : tensor<ui32>
        %166 = stablehlo.add %iterArg_62, %c_64 : tensor<ui32>
        %167 = func.call @dynamic_index_in_dim_25(%iterArg_60, %iterArg_62) : (tensor<76xui32>, tensor<ui32>) -> tensor<ui32>
        %168 = func.call @dynamic_index_in_dim_26(%iterArg_63, %167) : (tensor<76xf64>, tensor<ui32>) -> tensor<f64>
        %169 = func.call @dynamic_index_in_dim_26(%iterArg_61, %iterArg_62) : (tensor<76xf64>, tensor<ui32>) -> tensor<f64>
        %170 = stablehlo.add %168, %169 : tensor<f64>
        %171 = func.call @dynamic_update_index_in_dim(%iterArg_63, %170, %167) : (tensor<76xf64>, tensor<f64>, tensor<ui32>) -> tensor<76xf64>
        stablehlo.return %iterArg, %iterArg_60, %iterArg_61, %166, %171 : tensor<ui32>, tensor<76xui32>, tensor<76xf64>, tensor<ui32>, tensor<76xf64>
      }
      %122 = stablehlo.subtract %114, %98 : tensor<f64>
      %123 = stablehlo.abs %122 : tensor<f64>
      %124 = stablehlo.subtract %arg34, %arg34 : tensor<f64>
      %cst_43 = stablehlo.constant dense<2.500000e-01> : tensor<f64>
      %125 = stablehlo.multiply %cst_43, %arg34 : tensor<f64>
      %126 = stablehlo.maximum %124, %125 : tensor<f64>
      %127 = stablehlo.add %59, %126 : tensor<f64>
      %128 = stablehlo.multiply %121#4, %121#4 : tensor<76xf64>
      %cst_44 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %129 = stablehlo.broadcast_in_dim %cst_44, dims = [] : (tensor<f64>) -> tensor<76xf64>
      %cst_45 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %cst_46 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %130:2 = stablehlo.reduce(%128 init: %cst_45), (%129 init: %cst_46) across dimensions = [0] : (tensor<76xf64>, tensor<76xf64>, tensor<f64>, tensor<f64>) -> (tensor<f64>, tensor<f64>)
       reducer(%arg39: tensor<f64>, %arg41: tensor<f64>) (%arg40: tensor<f64>, %arg42: tensor<f64>)  {
        %166 = stablehlo.add %arg39, %arg41 : tensor<f64>
        %167 = stablehlo.add %arg40, %arg42 : tensor<f64>
        stablehlo.return %166, %167 : tensor<f64>, tensor<f64>
      }
      %131 = stablehlo.add %130#0, %130#1 : tensor<f64>
      %132 = stablehlo.sqrt %131 : tensor<f64>
      %cst_47 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %133 = stablehlo.compare GT, %arg34, %cst_47, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
      %134 = stablehlo.divide %127, %arg34 : tensor<f64>
      %c_48 = stablehlo.constant dense<0> : tensor<i64>
      %135 = func.call @_where_17(%133, %134, %c_48) : (tensor<i1>, tensor<f64>, tensor<i64>) -> tensor<f64>
      %c_49 = stablehlo.constant dense<0> : tensor<i64>
      %c_50 = stablehlo.constant dense<1> : tensor<i64>
      %136 = func.call @clip_54(%135, %c_49, %c_50) : (tensor<f64>, tensor<i64>, tensor<i64>) -> tensor<f64>
      %137 = stablehlo.sqrt %136 : tensor<f64>
      %138 = stablehlo.abs %98 : tensor<f64>
      %cst_51 = stablehlo.constant dense<4.4408920985006262E-14> : tensor<f64>
      %139 = stablehlo.multiply %cst_51, %138 : tensor<f64>
      %140 = stablehlo.abs %123 : tensor<f64>
      %cst_52 = stablehlo.constant dense<2.000000e+00> : tensor<f64>
      %141 = stablehlo.multiply %cst_52, %140 : tensor<f64>
      %cst_53 = stablehlo.constant dense<3.000000e+00> : tensor<f64>
      %142 = stablehlo.multiply %cst_53, %137 : tensor<f64>
      %143 = stablehlo.multiply %142, %132 : tensor<f64>
      %144 = stablehlo.add %141, %143 : tensor<f64>
      %145 = stablehlo.add %144, %139 : tensor<f64>
      %146 = stablehlo.compare LE, %145, %82, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
      %147 = stablehlo.compare LT, %59, %arg34, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
      %148 = stablehlo.and %146, %147 : tensor<i1>
      %cst_54 = stablehlo.constant dense<0x7FF0000000000000> : tensor<f64>
      %149 = stablehlo.compare LT, %arg34, %cst_54, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
      %150 = stablehlo.and %148, %149 : tensor<i1>
      %151 = stablehlo.compare GT, %77, %arg25, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
      %cst_55 = stablehlo.constant dense<1.000000e-04> : tensor<f64>
      %152 = stablehlo.compare LE, %59, %cst_55, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
      %153 = stablehlo.or %151, %152 : tensor<i1>
      %154 = stablehlo.and %150, %153 : tensor<i1>
      %cst_56 = stablehlo.constant dense<0.000000e+00> : tensor<f64>
      %155 = stablehlo.compare GT, %77, %cst_56, FLOAT : (tensor<f64>, tensor<f64>) -> tensor<i1>
      %156 = stablehlo.divide %82, %77 : tensor<f64>
      %c_57 = stablehlo.constant dense<0> : tensor<i64>
      %157 = func.call @_where_17(%155, %156, %c_57) : (tensor<i1>, tensor<f64>, tensor<i64>) -> tensor<f64>
      %cst_58 = stablehlo.constant dense<5.000000e-01> : tensor<f64>
      %158 = stablehlo.multiply %cst_58, %157 : tensor<f64>
      %cst_59 = stablehlo.constant dense<9.000000e-01> : tensor<f64>
      %159 = stablehlo.multiply %cst_59, %59 : tensor<f64>
      %160 = stablehlo.minimum %158, %159 : tensor<f64>
      %161 = stablehlo.and %arg36, %154 : tensor<i1>
      %162 = func.call @_where_16(%161, %arg34, %arg38) : (tensor<i1>, tensor<f64>, tensor<f64>) -> tensor<f64>
      %163 = stablehlo.not %154 : tensor<i1>
      %164 = stablehlo.and %61, %163 : tensor<i1>
      %165 = stablehlo.maximum %160, %arg23 : tensor<f64>
      stablehlo.return %18#0, %26, %35, %52, %46, %59, %18#1, %164, %165, %162 : tensor<1280xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1280xf64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<i1>, tensor<f64>, tensor<f64>
    }) : (tensor<i32>) -> (tensor<1280xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1280xf64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<i1>, tensor<f64>, tensor<f64>)
    return %0, %15#0, %15#1, %15#2, %15#3, %15#4, %15#5, %15#6, %15#7, %15#8, %15#9 : tensor<i64>, tensor<1280xf64>, tensor<76xf64>, tensor<76xf64>, tensor<1280xf64>, tensor<f64>, tensor<f64>, tensor<f64>, tensor<i1>, tensor<f64>, tensor<f64>
  }
  func.func private @_where_23(%arg0: tensor<i1>, %arg1: tensor<f64>, %arg2: tensor<f64>) -> tensor<f64> {
    %0 = stablehlo.convert %arg2 : tensor<f64>
    %1 = stablehlo.select %arg0, %arg1, %0 : tensor<i1>, tensor<f64>
    return %1 : tensor<f64>
  }
  func.func private @clip_24(%arg0: tensor<f64>, %arg1: tensor<f64>, %arg2: tensor<f64>) -> tensor<f64> {
    %0 = stablehlo.convert %arg2 : tensor<f64>
    %1 = stablehlo.maximum %0, %arg0 : tensor<f64>
    %2 = stablehlo.convert %arg1 : tensor<f64>
    %3 = stablehlo.minimum %2, %1 : tensor<f64>
    return %3 : tensor<f64>
  }
  func.func private @dynamic_index_in_dim_25(%arg0: tensor<76xui32>, %arg1: tensor<ui32>) -> tensor<ui32> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<76xui32>, tensor<ui32>) -> tensor<1xui32>
    %1 = stablehlo.reshape %0 : (tensor<1xui32>) -> tensor<ui32>
    return %1 : tensor<ui32>
  }
  func.func private @dynamic_index_in_dim_26(%arg0: tensor<76xf64>, %arg1: tensor<ui32>) -> tensor<f64> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<76xf64>, tensor<ui32>) -> tensor<1xf64>
    %1 = stablehlo.reshape %0 : (tensor<1xf64>) -> tensor<f64>
    return %1 : tensor<f64>
  }
  func.func private @dynamic_update_index_in_dim(%arg0: tensor<76xf64>, %arg1: tensor<f64>, %arg2: tensor<ui32>) -> tensor<76xf64> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [] : (tensor<f64>) -> tensor<1xf64>
    %1 = stablehlo.dynamic_update_slice %arg0, %0, %arg2 : (tensor<76xf64>, tensor<1xf64>, tensor<ui32>) -> tensor<76xf64>
    return %1 : tensor<76xf64>
  }
  func.func private @_where_27(%arg0: tensor<1280xi1>, %arg1: tensor<1280xf32>, %arg2: tensor<i64>) -> tensor<1280xf32> {
    %0 = stablehlo.convert %arg2 : (tensor<i64>) -> tensor<f32>
    %1 = stablehlo.broadcast_in_dim %0, dims = [] : (tensor<f32>) -> tensor<1280xf32>
    %2 = stablehlo.select %arg0, %arg1, %1 : tensor<1280xi1>, tensor<1280xf32>
    return %2 : tensor<1280xf32>
  }
  func.func private @dynamic_index_in_dim_28(%arg0: tensor<1280xui32>, %arg1: tensor<ui32>) -> tensor<ui32> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<1280xui32>, tensor<ui32>) -> tensor<1xui32>
    %1 = stablehlo.reshape %0 : (tensor<1xui32>) -> tensor<ui32>
    return %1 : tensor<ui32>
  }
  func.func private @dynamic_index_in_dim_29(%arg0: tensor<448xui32>, %arg1: tensor<ui32>) -> tensor<ui32> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<448xui32>, tensor<ui32>) -> tensor<1xui32>
    %1 = stablehlo.reshape %0 : (tensor<1xui32>) -> tensor<ui32>
    return %1 : tensor<ui32>
  }
  func.func private @dynamic_update_index_in_dim_30(%arg0: tensor<448xui32>, %arg1: tensor<ui32>, %arg2: tensor<ui32>) -> tensor<448xui32> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [] : (tensor<ui32>) -> tensor<1xui32>
    %1 = stablehlo.dynamic_update_slice %arg0, %0, %arg2 : (tensor<448xui32>, tensor<1xui32>, tensor<ui32>) -> tensor<448xui32>
    return %1 : tensor<448xui32>
  }
  func.func private @dynamic_index_in_dim_31(%arg0: tensor<1280xf32>, %arg1: tensor<ui32>) -> tensor<f32> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<1280xf32>, tensor<ui32>) -> tensor<1xf32>
    %1 = stablehlo.reshape %0 : (tensor<1xf32>) -> tensor<f32>
    return %1 : tensor<f32>
  }
  func.func private @dynamic_update_index_in_dim_32(%arg0: tensor<1280xui32>, %arg1: tensor<ui32>, %arg2: tensor<ui32>) -> tensor<1280xui32> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [] : (tensor<ui32>) -> tensor<1xui32>
    %1 = stablehlo.dynamic_update_slice %arg0, %0, %arg2 : (tensor<1280xui32>, tensor<1xui32>, tensor<ui32>) -> tensor<1280xui32>
    return %1 : tensor<1280xui32>
  }
  func.func private @dynamic_index_in_dim_33(%arg0: tensor<24576xui32>, %arg1: tensor<ui32>) -> tensor<ui32> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<24576xui32>, tensor<ui32>) -> tensor<1xui32>
    %1 = stablehlo.reshape %0 : (tensor<1xui32>) -> tensor<ui32>
    return %1 : tensor<ui32>
  }
  func.func private @dynamic_index_in_dim_34(%arg0: tensor<24576xf32>, %arg1: tensor<ui32>) -> tensor<f32> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<24576xf32>, tensor<ui32>) -> tensor<1xf32>
    %1 = stablehlo.reshape %0 : (tensor<1xf32>) -> tensor<f32>
    return %1 : tensor<f32>
  }
  func.func private @dynamic_index_in_dim_35(%arg0: tensor<76xf32>, %arg1: tensor<ui32>) -> tensor<f32> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<76xf32>, tensor<ui32>) -> tensor<1xf32>
    %1 = stablehlo.reshape %0 : (tensor<1xf32>) -> tensor<f32>
    return %1 : tensor<f32>
  }
  func.func private @dynamic_update_index_in_dim_36(%arg0: tensor<12368xui32>, %arg1: tensor<ui32>, %arg2: tensor<ui32>) -> tensor<12368xui32> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [] : (tensor<ui32>) -> tensor<1xui32>
    %1 = stablehlo.dynamic_update_slice %arg0, %0, %arg2 : (tensor<12368xui32>, tensor<1xui32>, tensor<ui32>) -> tensor<12368xui32>
    return %1 : tensor<12368xui32>
  }
  func.func private @dynamic_update_index_in_dim_37(%arg0: tensor<12368xf32>, %arg1: tensor<f32>, %arg2: tensor<ui32>) -> tensor<12368xf32> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [] : (tensor<f32>) -> tensor<1xf32>
    %1 = stablehlo.dynamic_update_slice %arg0, %0, %arg2 : (tensor<12368xf32>, tensor<1xf32>, tensor<ui32>) -> tensor<12368xf32>
    return %1 : tensor<12368xf32>
  }
  func.func private @floor_divide(%arg0: tensor<ui32>, %arg1: tensor<i64>) -> tensor<ui32> {
    %0 = stablehlo.convert %arg1 : (tensor<i64>) -> tensor<ui32>
    %1 = stablehlo.divide %arg0, %0 : tensor<ui32>
    return %1 : tensor<ui32>
  }
  func.func private @dynamic_update_index_in_dim_38(%arg0: tensor<640x4xui32>, %arg1: tensor<4xui32>, %arg2: tensor<ui32>) -> tensor<640x4xui32> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [1] : (tensor<4xui32>) -> tensor<1x4xui32>
    %c = stablehlo.constant dense<0> : tensor<ui32>
    %1 = stablehlo.dynamic_update_slice %arg0, %0, %arg2, %c : (tensor<640x4xui32>, tensor<1x4xui32>, tensor<ui32>, tensor<ui32>) -> tensor<640x4xui32>
    return %1 : tensor<640x4xui32>
  }
  func.func private @dynamic_update_index_in_dim_39(%arg0: tensor<640x4xf32>, %arg1: tensor<4xf32>, %arg2: tensor<ui32>) -> tensor<640x4xf32> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [1] : (tensor<4xf32>) -> tensor<1x4xf32>
    %c = stablehlo.constant dense<0> : tensor<ui32>
    %1 = stablehlo.dynamic_update_slice %arg0, %0, %arg2, %c : (tensor<640x4xf32>, tensor<1x4xf32>, tensor<ui32>, tensor<ui32>) -> tensor<640x4xf32>
    return %1 : tensor<640x4xf32>
  }
  func.func private @dynamic_index_in_dim_40(%arg0: tensor<525xf32>, %arg1: tensor<ui32>) -> tensor<f32> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<525xf32>, tensor<ui32>) -> tensor<1xf32>
    %1 = stablehlo.reshape %0 : (tensor<1xf32>) -> tensor<f32>
    return %1 : tensor<f32>
  }
  func.func private @dynamic_update_index_in_dim_41(%arg0: tensor<525xf32>, %arg1: tensor<f32>, %arg2: tensor<ui32>) -> tensor<525xf32> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [] : (tensor<f32>) -> tensor<1xf32>
    %1 = stablehlo.dynamic_update_slice %arg0, %0, %arg2 : (tensor<525xf32>, tensor<1xf32>, tensor<ui32>) -> tensor<525xf32>
    return %1 : tensor<525xf32>
  }
  func.func private @dynamic_update_index_in_dim_42(%arg0: tensor<640x2xf32>, %arg1: tensor<2xf32>, %arg2: tensor<ui32>) -> tensor<640x2xf32> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [1] : (tensor<2xf32>) -> tensor<1x2xf32>
    %c = stablehlo.constant dense<0> : tensor<ui32>
    %1 = stablehlo.dynamic_update_slice %arg0, %0, %arg2, %c : (tensor<640x2xf32>, tensor<1x2xf32>, tensor<ui32>, tensor<ui32>) -> tensor<640x2xf32>
    return %1 : tensor<640x2xf32>
  }
  func.func private @dynamic_update_index_in_dim_43(%arg0: tensor<1280xf32>, %arg1: tensor<f32>, %arg2: tensor<ui32>) -> tensor<1280xf32> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [] : (tensor<f32>) -> tensor<1xf32>
    %1 = stablehlo.dynamic_update_slice %arg0, %0, %arg2 : (tensor<1280xf32>, tensor<1xf32>, tensor<ui32>) -> tensor<1280xf32>
    return %1 : tensor<1280xf32>
  }
  func.func private @_where_44(%arg0: tensor<1280xi1>, %arg1: tensor<i64>, %arg2: tensor<1280xf64>) -> tensor<1280xf64> {
    %0 = stablehlo.convert %arg1 : (tensor<i64>) -> tensor<f64>
    %1 = stablehlo.broadcast_in_dim %0, dims = [] : (tensor<f64>) -> tensor<1280xf64>
    %2 = stablehlo.select %arg0, %1, %arg2 : tensor<1280xi1>, tensor<1280xf64>
    return %2 : tensor<1280xf64>
  }
  func.func private @dynamic_index_in_dim_45(%arg0: tensor<448xf64>, %arg1: tensor<ui32>) -> tensor<f64> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<448xf64>, tensor<ui32>) -> tensor<1xf64>
    %1 = stablehlo.reshape %0 : (tensor<1xf64>) -> tensor<f64>
    return %1 : tensor<f64>
  }
  func.func private @dynamic_index_in_dim_46(%arg0: tensor<1280xf64>, %arg1: tensor<ui32>) -> tensor<f64> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<1280xf64>, tensor<ui32>) -> tensor<1xf64>
    %1 = stablehlo.reshape %0 : (tensor<1xf64>) -> tensor<f64>
    return %1 : tensor<f64>
  }
  func.func private @dynamic_update_index_in_dim_47(%arg0: tensor<448xf64>, %arg1: tensor<f64>, %arg2: tensor<ui32>) -> tensor<448xf64> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [] : (tensor<f64>) -> tensor<1xf64>
    %1 = stablehlo.dynamic_update_slice %arg0, %0, %arg2 : (tensor<448xf64>, tensor<1xf64>, tensor<ui32>) -> tensor<448xf64>
    return %1 : tensor<448xf64>
  }
  func.func private @_where_48(%arg0: tensor<1280xi1>, %arg1: tensor<1280xf64>, %arg2: tensor<i64>) -> tensor<1280xf64> {
    %0 = stablehlo.convert %arg2 : (tensor<i64>) -> tensor<f64>
    %1 = stablehlo.broadcast_in_dim %0, dims = [] : (tensor<f64>) -> tensor<1280xf64>
    %2 = stablehlo.select %arg0, %arg1, %1 : tensor<1280xi1>, tensor<1280xf64>
    return %2 : tensor<1280xf64>
  }
  func.func private @clip_49(%arg0: tensor<f64>, %arg1: tensor<f64>, %arg2: tensor<i64>) -> tensor<f64> {
    %0 = stablehlo.convert %arg1 : tensor<f64>
    %1 = stablehlo.maximum %0, %arg0 : tensor<f64>
    %2 = stablehlo.convert %arg2 : (tensor<i64>) -> tensor<f64>
    %3 = stablehlo.minimum %2, %1 : tensor<f64>
    return %3 : tensor<f64>
  }
  func.func private @dynamic_index_in_dim_50(%arg0: tensor<6144xui32>, %arg1: tensor<ui32>) -> tensor<ui32> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<6144xui32>, tensor<ui32>) -> tensor<1xui32>
    %1 = stablehlo.reshape %0 : (tensor<1xui32>) -> tensor<ui32>
    return %1 : tensor<ui32>
  }
  func.func private @remainder_51(%arg0: tensor<i32>, %arg1: tensor<i64>) -> tensor<i32> {
    %0 = stablehlo.convert %arg1 : (tensor<i64>) -> tensor<i32>
    %c = stablehlo.constant dense<0> : tensor<i32>
    %1 = stablehlo.compare EQ, %0, %c, SIGNED : (tensor<i32>, tensor<i32>) -> tensor<i1>
    %c_0 = stablehlo.constant dense<1> : tensor<i32>
    %2 = call @_where_14(%1, %c_0, %0) : (tensor<i1>, tensor<i32>, tensor<i32>) -> tensor<i32>
    %3 = stablehlo.remainder %arg0, %2 : tensor<i32>
    %c_1 = stablehlo.constant dense<0> : tensor<i32>
    %4 = stablehlo.compare NE, %3, %c_1, SIGNED : (tensor<i32>, tensor<i32>) -> tensor<i1>
    %c_2 = stablehlo.constant dense<0> : tensor<i32>
    %5 = stablehlo.compare LT, %3, %c_2, SIGNED : (tensor<i32>, tensor<i32>) -> tensor<i1>
    %c_3 = stablehlo.constant dense<0> : tensor<i32>
    %6 = stablehlo.compare LT, %2, %c_3, SIGNED : (tensor<i32>, tensor<i32>) -> tensor<i1>
    %7 = stablehlo.compare NE, %5, %6, UNSIGNED : (tensor<i1>, tensor<i1>) -> tensor<i1>
    %8 = stablehlo.and %7, %4 : tensor<i1>
    %9 = stablehlo.add %3, %2 : tensor<i32>
    %10 = stablehlo.select %8, %9, %3 : tensor<i1>, tensor<i32>
    return %10 : tensor<i32>
  }
  func.func private @_where_52(%arg0: tensor<i1>, %arg1: tensor<1280xf64>, %arg2: tensor<1280xf64>) -> tensor<1280xf64> {
    %0 = stablehlo.select %arg0, %arg1, %arg2 : tensor<i1>, tensor<1280xf64>
    return %0 : tensor<1280xf64>
  }
  func.func private @dynamic_update_index_in_dim_53(%arg0: tensor<1280xf64>, %arg1: tensor<f64>, %arg2: tensor<ui32>) -> tensor<1280xf64> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [] : (tensor<f64>) -> tensor<1xf64>
    %1 = stablehlo.dynamic_update_slice %arg0, %0, %arg2 : (tensor<1280xf64>, tensor<1xf64>, tensor<ui32>) -> tensor<1280xf64>
    return %1 : tensor<1280xf64>
  }
  func.func private @clip_54(%arg0: tensor<f64>, %arg1: tensor<i64>, %arg2: tensor<i64>) -> tensor<f64> {
    %0 = stablehlo.convert %arg1 : (tensor<i64>) -> tensor<f64>
    %1 = stablehlo.maximum %0, %arg0 : tensor<f64>
    %2 = stablehlo.convert %arg2 : (tensor<i64>) -> tensor<f64>
    %3 = stablehlo.minimum %2, %1 : tensor<f64>
    return %3 : tensor<f64>
  }
  func.func private @_where_55(%arg0: tensor<1280xi1>, %arg1: tensor<1280xf64>, %arg2: tensor<1280xf64>) -> tensor<1280xf64> {
    %0 = stablehlo.select %arg0, %arg1, %arg2 : tensor<1280xi1>, tensor<1280xf64>
    return %0 : tensor<1280xf64>
  }
  func.func private @dynamic_index_in_dim_56(%arg0: tensor<143xf64>, %arg1: tensor<ui32>) -> tensor<f64> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<143xf64>, tensor<ui32>) -> tensor<1xf64>
    %1 = stablehlo.reshape %0 : (tensor<1xf64>) -> tensor<f64>
    return %1 : tensor<f64>
  }
  func.func private @dynamic_update_index_in_dim_57(%arg0: tensor<143xf64>, %arg1: tensor<f64>, %arg2: tensor<ui32>) -> tensor<143xf64> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [] : (tensor<f64>) -> tensor<1xf64>
    %1 = stablehlo.dynamic_update_slice %arg0, %0, %arg2 : (tensor<143xf64>, tensor<1xf64>, tensor<ui32>) -> tensor<143xf64>
    return %1 : tensor<143xf64>
  }
  func.func private @dynamic_index_in_dim_58(%arg0: tensor<78xui32>, %arg1: tensor<ui32>) -> tensor<ui32> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<78xui32>, tensor<ui32>) -> tensor<1xui32>
    %1 = stablehlo.reshape %0 : (tensor<1xui32>) -> tensor<ui32>
    return %1 : tensor<ui32>
  }
  func.func private @dynamic_index_in_dim_59(%arg0: tensor<79xui32>, %arg1: tensor<ui32>) -> tensor<ui32> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<79xui32>, tensor<ui32>) -> tensor<1xui32>
    %1 = stablehlo.reshape %0 : (tensor<1xui32>) -> tensor<ui32>
    return %1 : tensor<ui32>
  }
  func.func private @dynamic_index_in_dim_60(%arg0: tensor<2xui32>, %arg1: tensor<ui32>) -> tensor<ui32> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<2xui32>, tensor<ui32>) -> tensor<1xui32>
    %1 = stablehlo.reshape %0 : (tensor<1xui32>) -> tensor<ui32>
    return %1 : tensor<ui32>
  }
  func.func private @dynamic_index_in_dim_61(%arg0: tensor<1x24xui32>, %arg1: tensor<ui32>) -> tensor<24xui32> {
    %c = stablehlo.constant dense<0> : tensor<ui32>
    %0 = stablehlo.dynamic_slice %arg0, %arg1, %c, sizes = [1, 24] : (tensor<1x24xui32>, tensor<ui32>, tensor<ui32>) -> tensor<1x24xui32>
    %1 = stablehlo.reshape %0 : (tensor<1x24xui32>) -> tensor<24xui32>
    return %1 : tensor<24xui32>
  }
  func.func private @_where_62(%arg0: tensor<24x24xi1>, %arg1: tensor<f64>, %arg2: tensor<f64>) -> tensor<24x24xf64> {
    %0 = stablehlo.convert %arg2 : tensor<f64>
    %1 = stablehlo.broadcast_in_dim %arg1, dims = [] : (tensor<f64>) -> tensor<24x24xf64>
    %2 = stablehlo.broadcast_in_dim %0, dims = [] : (tensor<f64>) -> tensor<24x24xf64>
    %3 = stablehlo.select %arg0, %1, %2 : tensor<24x24xi1>, tensor<24x24xf64>
    return %3 : tensor<24x24xf64>
  }
  func.func private @dynamic_index_in_dim_63(%arg0: tensor<39xui32>, %arg1: tensor<ui32>) -> tensor<ui32> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<39xui32>, tensor<ui32>) -> tensor<1xui32>
    %1 = stablehlo.reshape %0 : (tensor<1xui32>) -> tensor<ui32>
    return %1 : tensor<ui32>
  }
  func.func private @dynamic_index_in_dim_64(%arg0: tensor<40xui32>, %arg1: tensor<ui32>) -> tensor<ui32> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<40xui32>, tensor<ui32>) -> tensor<1xui32>
    %1 = stablehlo.reshape %0 : (tensor<1xui32>) -> tensor<ui32>
    return %1 : tensor<ui32>
  }
  func.func private @dynamic_index_in_dim_65(%arg0: tensor<24x24xf64>, %arg1: tensor<ui32>) -> tensor<24xf64> {
    %c = stablehlo.constant dense<0> : tensor<ui32>
    %0 = stablehlo.dynamic_slice %arg0, %arg1, %c, sizes = [1, 24] : (tensor<24x24xf64>, tensor<ui32>, tensor<ui32>) -> tensor<1x24xf64>
    %1 = stablehlo.reshape %0 : (tensor<1x24xf64>) -> tensor<24xf64>
    return %1 : tensor<24xf64>
  }
  func.func private @dynamic_update_index_in_dim_66(%arg0: tensor<24x24xf64>, %arg1: tensor<24xf64>, %arg2: tensor<ui32>) -> tensor<24x24xf64> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [1] : (tensor<24xf64>) -> tensor<1x24xf64>
    %c = stablehlo.constant dense<0> : tensor<ui32>
    %1 = stablehlo.dynamic_update_slice %arg0, %0, %arg2, %c : (tensor<24x24xf64>, tensor<1x24xf64>, tensor<ui32>, tensor<ui32>) -> tensor<24x24xf64>
    return %1 : tensor<24x24xf64>
  }
  func.func private @dynamic_index_in_dim_67(%arg0: tensor<528xui32>, %arg1: tensor<ui32>) -> tensor<ui32> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<528xui32>, tensor<ui32>) -> tensor<1xui32>
    %1 = stablehlo.reshape %0 : (tensor<1xui32>) -> tensor<ui32>
    return %1 : tensor<ui32>
  }
  func.func private @dynamic_index_in_dim_68(%arg0: tensor<576xf64>, %arg1: tensor<ui32>) -> tensor<f64> {
    %0 = stablehlo.dynamic_slice %arg0, %arg1, sizes = [1] : (tensor<576xf64>, tensor<ui32>) -> tensor<1xf64>
    %1 = stablehlo.reshape %0 : (tensor<1xf64>) -> tensor<f64>
    return %1 : tensor<f64>
  }
  func.func private @dynamic_update_index_in_dim_69(%arg0: tensor<528xf64>, %arg1: tensor<f64>, %arg2: tensor<ui32>) -> tensor<528xf64> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [] : (tensor<f64>) -> tensor<1xf64>
    %1 = stablehlo.dynamic_update_slice %arg0, %0, %arg2 : (tensor<528xf64>, tensor<1xf64>, tensor<ui32>) -> tensor<528xf64>
    return %1 : tensor<528xf64>
  }
  func.func private @dynamic_update_index_in_dim_70(%arg0: tensor<10x1x1280xf64>, %arg1: tensor<1x1280xf64>, %arg2: tensor<ui32>) -> tensor<10x1x1280xf64> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [1, 2] : (tensor<1x1280xf64>) -> tensor<1x1x1280xf64>
    %c = stablehlo.constant dense<0> : tensor<ui32>
    %c_0 = stablehlo.constant dense<0> : tensor<ui32>
    %1 = stablehlo.dynamic_update_slice %arg0, %0, %arg2, %c, %c_0 : (tensor<10x1x1280xf64>, tensor<1x1x1280xf64>, tensor<ui32>, tensor<ui32>, tensor<ui32>) -> tensor<10x1x1280xf64>
    return %1 : tensor<10x1x1280xf64>
  }
  func.func private @dynamic_update_index_in_dim_71(%arg0: tensor<10x1x76xf64>, %arg1: tensor<1x76xf64>, %arg2: tensor<ui32>) -> tensor<10x1x76xf64> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [1, 2] : (tensor<1x76xf64>) -> tensor<1x1x76xf64>
    %c = stablehlo.constant dense<0> : tensor<ui32>
    %c_0 = stablehlo.constant dense<0> : tensor<ui32>
    %1 = stablehlo.dynamic_update_slice %arg0, %0, %arg2, %c, %c_0 : (tensor<10x1x76xf64>, tensor<1x1x76xf64>, tensor<ui32>, tensor<ui32>, tensor<ui32>) -> tensor<10x1x76xf64>
    return %1 : tensor<10x1x76xf64>
  }
  func.func private @dynamic_update_index_in_dim_72(%arg0: tensor<10xf64>, %arg1: tensor<f64>, %arg2: tensor<ui32>) -> tensor<10xf64> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [] : (tensor<f64>) -> tensor<1xf64>
    %1 = stablehlo.dynamic_update_slice %arg0, %0, %arg2 : (tensor<10xf64>, tensor<1xf64>, tensor<ui32>) -> tensor<10xf64>
    return %1 : tensor<10xf64>
  }
  func.func private @dynamic_update_index_in_dim_73(%arg0: tensor<10xi1>, %arg1: tensor<i1>, %arg2: tensor<ui32>) -> tensor<10xi1> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [] : (tensor<i1>) -> tensor<1xi1>
    %1 = stablehlo.dynamic_update_slice %arg0, %0, %arg2 : (tensor<10xi1>, tensor<1xi1>, tensor<ui32>) -> tensor<10xi1>
    return %1 : tensor<10xi1>
  }
  func.func private @_where_74(%arg0: tensor<10xi1>, %arg1: tensor<10xf64>, %arg2: tensor<10xf64>) -> tensor<10xf64> {
    %0 = stablehlo.select %arg0, %arg1, %arg2 : tensor<10xi1>, tensor<10xf64>
    return %0 : tensor<10xf64>
  }
  func.func private @fmax(%arg0: tensor<10xf64>, %arg1: tensor<10xf64>) -> tensor<10xf64> {
    %0 = stablehlo.compare GT, %arg0, %arg1, FLOAT : (tensor<10xf64>, tensor<10xf64>) -> tensor<10xi1>
    %1 = stablehlo.compare NE, %arg1, %arg1, FLOAT : (tensor<10xf64>, tensor<10xf64>) -> tensor<10xi1>
    %2 = stablehlo.or %0, %1 : tensor<10xi1>
    %3 = call @_where_74(%2, %arg0, %arg1) : (tensor<10xi1>, tensor<10xf64>, tensor<10xf64>) -> tensor<10xf64>
    return %3 : tensor<10xf64>
  }
  func.func private @_where_75(%arg0: tensor<10xi1>, %arg1: tensor<i64>, %arg2: tensor<i64>) -> tensor<10xi64> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [] : (tensor<i64>) -> tensor<10xi64>
    %1 = stablehlo.broadcast_in_dim %arg2, dims = [] : (tensor<i64>) -> tensor<10xi64>
    %2 = stablehlo.select %arg0, %0, %1 : tensor<10xi1>, tensor<10xi64>
    return %2 : tensor<10xi64>
  }
  func.func private @_where_76(%arg0: tensor<10xi1>, %arg1: tensor<10xi64>, %arg2: tensor<10xi64>) -> tensor<10xi64> {
    %0 = stablehlo.select %arg0, %arg1, %arg2 : tensor<10xi1>, tensor<10xi64>
    return %0 : tensor<10xi64>
  }
  func.func private @_where_77(%arg0: tensor<10xi1>, %arg1: tensor<10xi8>, %arg2: tensor<10xi8>) -> tensor<10xi8> {
    %0 = stablehlo.select %arg0, %arg1, %arg2 : tensor<10xi1>, tensor<10xi8>
    return %0 : tensor<10xi8>
  }
  func.func private @_where_78(%arg0: tensor<10x1xi1>, %arg1: tensor<10x10xf64>, %arg2: tensor<10x10xf64>) -> tensor<10x10xf64> {
    %0 = stablehlo.broadcast_in_dim %arg0, dims = [0, 1] : (tensor<10x1xi1>) -> tensor<10x10xi1>
    %1 = stablehlo.select %0, %arg1, %arg2 : tensor<10x10xi1>, tensor<10x10xf64>
    return %1 : tensor<10x10xf64>
  }
  func.func private @_where_79(%arg0: tensor<10x1x1xi1>, %arg1: tensor<10x1x1280xf64>, %arg2: tensor<10x1x1280xf64>) -> tensor<10x1x1280xf64> {
    %0 = stablehlo.broadcast_in_dim %arg0, dims = [0, 1, 2] : (tensor<10x1x1xi1>) -> tensor<10x1x1280xi1>
    %1 = stablehlo.select %0, %arg1, %arg2 : tensor<10x1x1280xi1>, tensor<10x1x1280xf64>
    return %1 : tensor<10x1x1280xf64>
  }
  func.func private @remainder_80(%arg0: tensor<i64>, %arg1: tensor<i64>) -> tensor<i64> {
    %c = stablehlo.constant dense<0> : tensor<i64>
    %0 = stablehlo.compare EQ, %arg1, %c, SIGNED : (tensor<i64>, tensor<i64>) -> tensor<i1>
    %c_0 = stablehlo.constant dense<1> : tensor<i64>
    %1 = call @_where_81(%0, %c_0, %arg1) : (tensor<i1>, tensor<i64>, tensor<i64>) -> tensor<i64>
    %2 = stablehlo.remainder %arg0, %1 : tensor<i64>
    %c_1 = stablehlo.constant dense<0> : tensor<i64>
    %3 = stablehlo.compare NE, %2, %c_1, SIGNED : (tensor<i64>, tensor<i64>) -> tensor<i1>
    %c_2 = stablehlo.constant dense<0> : tensor<i64>
    %4 = stablehlo.compare LT, %2, %c_2, SIGNED : (tensor<i64>, tensor<i64>) -> tensor<i1>
    %c_3 = stablehlo.constant dense<0> : tensor<i64>
    %5 = stablehlo.compare LT, %1, %c_3, SIGNED : (tensor<i64>, tensor<i64>) -> tensor<i1>
    %6 = stablehlo.compare NE, %4, %5, UNSIGNED : (tensor<i1>, tensor<i1>) -> tensor<i1>
    %7 = stablehlo.and %6, %3 : tensor<i1>
    %8 = stablehlo.add %2, %1 : tensor<i64>
    %9 = stablehlo.select %7, %8, %2 : tensor<i1>, tensor<i64>
    return %9 : tensor<i64>
  }
  func.func private @_where_81(%arg0: tensor<i1>, %arg1: tensor<i64>, %arg2: tensor<i64>) -> tensor<i64> {
    %0 = stablehlo.select %arg0, %arg1, %arg2 : tensor<i1>, tensor<i64>
    return %0 : tensor<i64>
  }
  func.func private @_where_82(%arg0: tensor<i1>, %arg1: tensor<i64>, %arg2: tensor<i32>) -> tensor<i32> {
    %0 = stablehlo.convert %arg1 : (tensor<i64>) -> tensor<i32>
    %1 = stablehlo.select %arg0, %0, %arg2 : tensor<i1>, tensor<i32>
    return %1 : tensor<i32>
  }
  func.func private @_where_83(%arg0: tensor<i1>, %arg1: tensor<i64>, %arg2: tensor<10xi8>) -> tensor<10xi8> {
    %0 = stablehlo.convert %arg1 : (tensor<i64>) -> tensor<i8>
    %1 = stablehlo.broadcast_in_dim %0, dims = [] : (tensor<i8>) -> tensor<10xi8>
    %2 = stablehlo.select %arg0, %1, %arg2 : tensor<i1>, tensor<10xi8>
    return %2 : tensor<10xi8>
  }
  func.func private @_where_84(%arg0: tensor<i1>, %arg1: tensor<i64>, %arg2: tensor<i64>) -> tensor<i64> {
    %0 = stablehlo.select %arg0, %arg1, %arg2 : tensor<i1>, tensor<i64>
    return %0 : tensor<i64>
  }
  func.func private @_where_85(%arg0: tensor<10xi1>, %arg1: tensor<10xf64>, %arg2: tensor<f64>) -> tensor<10xf64> {
    %0 = stablehlo.convert %arg2 : tensor<f64>
    %1 = stablehlo.broadcast_in_dim %0, dims = [] : (tensor<f64>) -> tensor<10xf64>
    %2 = stablehlo.select %arg0, %arg1, %1 : tensor<10xi1>, tensor<10xf64>
    return %2 : tensor<10xf64>
  }
  func.func private @_uniform_86(%arg0: tensor<2xui32>, %arg1: tensor<f64>, %arg2: tensor<f64>) -> tensor<10xf64> {
    %0 = stablehlo.convert %arg1 : tensor<f64>
    %1 = stablehlo.convert %arg2 : tensor<f64>
    %2 = stablehlo.broadcast_in_dim %0, dims = [] : (tensor<f64>) -> tensor<1xf64>
    %3 = stablehlo.broadcast_in_dim %1, dims = [] : (tensor<f64>) -> tensor<1xf64>
    %4 = stablehlo.slice %arg0 [0:1] : (tensor<2xui32>) -> tensor<1xui32>
    %5 = stablehlo.reshape %4 : (tensor<1xui32>) -> tensor<ui32>
    %6 = stablehlo.slice %arg0 [1:2] : (tensor<2xui32>) -> tensor<1xui32>
    %7 = stablehlo.reshape %6 : (tensor<1xui32>) -> tensor<ui32>
    %8 = stablehlo.iota dim = 0 : tensor<10xui64>
    %c = stablehlo.constant dense<1> : tensor<ui64>
    %9 = stablehlo.broadcast_in_dim %c, dims = [] : (tensor<ui64>) -> tensor<10xui64>
    %10 = stablehlo.multiply %9, %8 : tensor<10xui64>
    %c_0 = stablehlo.constant dense<32> : tensor<ui64>
    %11 = stablehlo.broadcast_in_dim %c_0, dims = [] : (tensor<ui64>) -> tensor<10xui64>
    %12 = stablehlo.shift_right_logical %10, %11 : tensor<10xui64>
    %13 = stablehlo.convert %10 : (tensor<10xui64>) -> tensor<10xui32>
    %14 = stablehlo.convert %12 : (tensor<10xui64>) -> tensor<10xui32>
    %15:2 = call @threefry2x32_87(%5, %7, %14, %13) : (tensor<ui32>, tensor<ui32>, tensor<10xui32>, tensor<10xui32>) -> (tensor<10xui32>, tensor<10xui32>)
    %16 = stablehlo.convert %15#0 : (tensor<10xui32>) -> tensor<10xui64>
    %17 = stablehlo.convert %15#1 : (tensor<10xui32>) -> tensor<10xui64>
    %c_1 = stablehlo.constant dense<32> : tensor<ui64>
    %18 = stablehlo.broadcast_in_dim %c_1, dims = [] : (tensor<ui64>) -> tensor<10xui64>
    %19 = stablehlo.shift_left %16, %18 : tensor<10xui64>
    %20 = stablehlo.or %19, %17 : tensor<10xui64>
    %c_2 = stablehlo.constant dense<12> : tensor<ui64>
    %21 = stablehlo.broadcast_in_dim %c_2, dims = [] : (tensor<ui64>) -> tensor<10xui64>
    %22 = stablehlo.shift_right_logical %20, %21 : tensor<10xui64>
    %c_3 = stablehlo.constant dense<4607182418800017408> : tensor<ui64>
    %23 = stablehlo.broadcast_in_dim %c_3, dims = [] : (tensor<ui64>) -> tensor<10xui64>
    %24 = stablehlo.or %22, %23 : tensor<10xui64>
    %25 = stablehlo.bitcast_convert %24 : (tensor<10xui64>) -> tensor<10xf64>
    %cst = stablehlo.constant dense<1.000000e+00> : tensor<f64>
    %26 = stablehlo.broadcast_in_dim %cst, dims = [] : (tensor<f64>) -> tensor<10xf64>
    %27 = stablehlo.subtract %25, %26 : tensor<10xf64>
    %28 = stablehlo.subtract %3, %2 : tensor<1xf64>
    %29 = stablehlo.broadcast_in_dim %28, dims = [0] : (tensor<1xf64>) -> tensor<10xf64>
    %30 = stablehlo.multiply %27, %29 : tensor<10xf64>
    %31 = stablehlo.broadcast_in_dim %2, dims = [0] : (tensor<1xf64>) -> tensor<10xf64>
    %32 = stablehlo.add %30, %31 : tensor<10xf64>
    %33 = stablehlo.broadcast_in_dim %2, dims = [0] : (tensor<1xf64>) -> tensor<10xf64>
    %34 = stablehlo.maximum %33, %32 : tensor<10xf64>
    return %34 : tensor<10xf64>
  }
  func.func private @threefry2x32_87(%arg0: tensor<ui32>, %arg1: tensor<ui32>, %arg2: tensor<10xui32>, %arg3: tensor<10xui32>) -> (tensor<10xui32>, tensor<10xui32>) {
    %c = stablehlo.constant dense<[13, 15, 26, 6]> : tensor<4xui32>
    %c_0 = stablehlo.constant dense<[17, 29, 16, 24]> : tensor<4xui32>
    %0 = stablehlo.xor %arg0, %arg1 : tensor<ui32>
    %c_1 = stablehlo.constant dense<466688986> : tensor<ui32>
    %1 = stablehlo.xor %0, %c_1 : tensor<ui32>
    %2 = stablehlo.broadcast_in_dim %arg0, dims = [] : (tensor<ui32>) -> tensor<10xui32>
    %3 = stablehlo.add %arg2, %2 : tensor<10xui32>
    %4 = stablehlo.broadcast_in_dim %arg1, dims = [] : (tensor<ui32>) -> tensor<10xui32>
    %5 = stablehlo.add %arg3, %4 : tensor<10xui32>
    %c_2 = stablehlo.constant dense<0> : tensor<i64>
    %c_3 = stablehlo.constant dense<0> : tensor<i64>
    %6:9 = stablehlo.while(%iterArg = %c_3, %iterArg_4 = %c_2, %iterArg_5 = %3, %iterArg_6 = %5, %iterArg_7 = %arg1, %iterArg_8 = %1, %iterArg_9 = %arg0, %iterArg_10 = %c, %iterArg_11 = %c_0) : tensor<i64>, tensor<i64>, tensor<10xui32>, tensor<10xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>
    cond {
      %c_12 = stablehlo.constant dense<5> : tensor<i64>
      %7 = stablehlo.compare LT, %iterArg, %c_12, SIGNED : (tensor<i64>, tensor<i64>) -> tensor<i1>
      stablehlo.return %7 : tensor<i1>
    } do {
      %7:8 = func.call @closed_call_88(%iterArg_4, %iterArg_5, %iterArg_6, %iterArg_7, %iterArg_8, %iterArg_9, %iterArg_10, %iterArg_11) : (tensor<i64>, tensor<10xui32>, tensor<10xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>) -> (tensor<i64>, tensor<10xui32>, tensor<10xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>)
      %c_12 = stablehlo.constant dense<1> : tensor<i64>
      %8 = stablehlo.add %iterArg, %c_12 : tensor<i64>
      stablehlo.return %8, %7#0, %7#1, %7#2, %7#3, %7#4, %7#5, %7#6, %7#7 : tensor<i64>, tensor<i64>, tensor<10xui32>, tensor<10xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>
    }
    return %6#2, %6#3 : tensor<10xui32>, tensor<10xui32>
  }
  func.func private @closed_call_88(%arg0: tensor<i64>, %arg1: tensor<10xui32>, %arg2: tensor<10xui32>, %arg3: tensor<ui32>, %arg4: tensor<ui32>, %arg5: tensor<ui32>, %arg6: tensor<4xui32>, %arg7: tensor<4xui32>) -> (tensor<i64>, tensor<10xui32>, tensor<10xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>) {
    %c = stablehlo.constant dense<1> : tensor<i64>
    %0 = stablehlo.add %arg0, %c : tensor<i64>
    %1 = stablehlo.slice %arg6 [0:1] : (tensor<4xui32>) -> tensor<1xui32>
    %2 = stablehlo.reshape %1 : (tensor<1xui32>) -> tensor<ui32>
    %3 = stablehlo.add %arg1, %arg2 : tensor<10xui32>
    %4 = stablehlo.broadcast_in_dim %2, dims = [] : (tensor<ui32>) -> tensor<10xui32>
    %5 = stablehlo.shift_left %arg2, %4 : tensor<10xui32>
    %c_0 = stablehlo.constant dense<32> : tensor<ui32>
    %6 = stablehlo.subtract %c_0, %2 : tensor<ui32>
    %7 = stablehlo.broadcast_in_dim %6, dims = [] : (tensor<ui32>) -> tensor<10xui32>
    %8 = stablehlo.shift_right_logical %arg2, %7 : tensor<10xui32>
    %9 = stablehlo.or %5, %8 : tensor<10xui32>
    %10 = stablehlo.xor %3, %9 : tensor<10xui32>
    %11 = stablehlo.slice %arg6 [1:2] : (tensor<4xui32>) -> tensor<1xui32>
    %12 = stablehlo.reshape %11 : (tensor<1xui32>) -> tensor<ui32>
    %13 = stablehlo.add %3, %10 : tensor<10xui32>
    %14 = stablehlo.broadcast_in_dim %12, dims = [] : (tensor<ui32>) -> tensor<10xui32>
    %15 = stablehlo.shift_left %10, %14 : tensor<10xui32>
    %c_1 = stablehlo.constant dense<32> : tensor<ui32>
    %16 = stablehlo.subtract %c_1, %12 : tensor<ui32>
    %17 = stablehlo.broadcast_in_dim %16, dims = [] : (tensor<ui32>) -> tensor<10xui32>
    %18 = stablehlo.shift_right_logical %10, %17 : tensor<10xui32>
    %19 = stablehlo.or %15, %18 : tensor<10xui32>
    %20 = stablehlo.xor %13, %19 : tensor<10xui32>
    %21 = stablehlo.slice %arg6 [2:3] : (tensor<4xui32>) -> tensor<1xui32>
    %22 = stablehlo.reshape %21 : (tensor<1xui32>) -> tensor<ui32>
    %23 = stablehlo.add %13, %20 : tensor<10xui32>
    %24 = stablehlo.broadcast_in_dim %22, dims = [] : (tensor<ui32>) -> tensor<10xui32>
    %25 = stablehlo.shift_left %20, %24 : tensor<10xui32>
    %c_2 = stablehlo.constant dense<32> : tensor<ui32>
    %26 = stablehlo.subtract %c_2, %22 : tensor<ui32>
    %27 = stablehlo.broadcast_in_dim %26, dims = [] : (tensor<ui32>) -> tensor<10xui32>
    %28 = stablehlo.shift_right_logical %20, %27 : tensor<10xui32>
    %29 = stablehlo.or %25, %28 : tensor<10xui32>
    %30 = stablehlo.xor %23, %29 : tensor<10xui32>
    %31 = stablehlo.slice %arg6 [3:4] : (tensor<4xui32>) -> tensor<1xui32>
    %32 = stablehlo.reshape %31 : (tensor<1xui32>) -> tensor<ui32>
    %33 = stablehlo.add %23, %30 : tensor<10xui32>
    %34 = stablehlo.broadcast_in_dim %32, dims = [] : (tensor<ui32>) -> tensor<10xui32>
    %35 = stablehlo.shift_left %30, %34 : tensor<10xui32>
    %c_3 = stablehlo.constant dense<32> : tensor<ui32>
    %36 = stablehlo.subtract %c_3, %32 : tensor<ui32>
    %37 = stablehlo.broadcast_in_dim %36, dims = [] : (tensor<ui32>) -> tensor<10xui32>
    %38 = stablehlo.shift_right_logical %30, %37 : tensor<10xui32>
    %39 = stablehlo.or %35, %38 : tensor<10xui32>
    %40 = stablehlo.xor %33, %39 : tensor<10xui32>
    %41 = stablehlo.broadcast_in_dim %arg3, dims = [] : (tensor<ui32>) -> tensor<10xui32>
    %42 = stablehlo.add %33, %41 : tensor<10xui32>
    %43 = stablehlo.broadcast_in_dim %arg4, dims = [] : (tensor<ui32>) -> tensor<10xui32>
    %44 = stablehlo.add %40, %43 : tensor<10xui32>
    %c_4 = stablehlo.constant dense<1> : tensor<i64>
    %45 = stablehlo.add %arg0, %c_4 : tensor<i64>
    %46 = stablehlo.convert %45 : (tensor<i64>) -> tensor<ui32>
    %47 = stablehlo.broadcast_in_dim %46, dims = [] : (tensor<ui32>) -> tensor<10xui32>
    %48 = stablehlo.add %44, %47 : tensor<10xui32>
    return %0, %42, %48, %arg4, %arg5, %arg3, %arg7, %arg6 : tensor<i64>, tensor<10xui32>, tensor<10xui32>, tensor<ui32>, tensor<ui32>, tensor<ui32>, tensor<4xui32>, tensor<4xui32>
  }
  func.func private @_where_89(%arg0: tensor<1xi1>, %arg1: tensor<1xf64>, %arg2: tensor<f64>) -> tensor<1xf64> {
    %0 = stablehlo.convert %arg2 : tensor<f64>
    %1 = stablehlo.broadcast_in_dim %0, dims = [] : (tensor<f64>) -> tensor<1xf64>
    %2 = stablehlo.select %arg0, %arg1, %1 : tensor<1xi1>, tensor<1xf64>
    return %2 : tensor<1xf64>
  }
  func.func private @_where_90(%arg0: tensor<10x1xi1>, %arg1: tensor<10xf64>, %arg2: tensor<10x10xf64>) -> tensor<10x10xf64> {
    %0 = stablehlo.broadcast_in_dim %arg0, dims = [0, 1] : (tensor<10x1xi1>) -> tensor<10x10xi1>
    %1 = stablehlo.broadcast_in_dim %arg1, dims = [1] : (tensor<10xf64>) -> tensor<10x10xf64>
    %2 = stablehlo.select %0, %1, %arg2 : tensor<10x10xi1>, tensor<10x10xf64>
    return %2 : tensor<10x10xf64>
  }
  func.func private @_where_91(%arg0: tensor<10xi1>, %arg1: tensor<f64>, %arg2: tensor<10xf64>) -> tensor<10xf64> {
    %0 = stablehlo.broadcast_in_dim %arg1, dims = [] : (tensor<f64>) -> tensor<10xf64>
    %1 = stablehlo.select %arg0, %0, %arg2 : tensor<10xi1>, tensor<10xf64>
    return %1 : tensor<10xf64>
  }
  func.func private @_where_92(%arg0: tensor<10x1x1xi1>, %arg1: tensor<1x1280xf64>, %arg2: tensor<10x1x1280xf64>) -> tensor<10x1x1280xf64> {
    %0 = stablehlo.broadcast_in_dim %arg0, dims = [0, 1, 2] : (tensor<10x1x1xi1>) -> tensor<10x1x1280xi1>
    %1 = stablehlo.broadcast_in_dim %arg1, dims = [1, 2] : (tensor<1x1280xf64>) -> tensor<10x1x1280xf64>
    %2 = stablehlo.select %0, %1, %arg2 : tensor<10x1x1280xi1>, tensor<10x1x1280xf64>
    return %2 : tensor<10x1x1280xf64>
  }
  func.func private @take_along_axis(%arg0: tensor<10x10xf64>, %arg1: tensor<1x1xi64>) -> tensor<1x10xf64> {
    %0 = stablehlo.convert %arg1 : (tensor<1x1xi64>) -> tensor<1x1xi32>
    %c = stablehlo.constant dense<0> : tensor<i32>
    %1 = stablehlo.broadcast_in_dim %c, dims = [] : (tensor<i32>) -> tensor<1x1xi32>
    %2 = stablehlo.compare LT, %0, %1, SIGNED : (tensor<1x1xi32>, tensor<1x1xi32>) -> tensor<1x1xi1>
    %c_0 = stablehlo.constant dense<10> : tensor<i32>
    %3 = stablehlo.broadcast_in_dim %c_0, dims = [] : (tensor<i32>) -> tensor<1x1xi32>
    %4 = stablehlo.add %0, %3 : tensor<1x1xi32>
    %5 = stablehlo.select %2, %4, %0 : tensor<1x1xi1>, tensor<1x1xi32>
    %c_1 = stablehlo.constant dense<9> : tensor<1xi32>
    %c_2 = stablehlo.constant dense<0> : tensor<i32>
    %6 = stablehlo.broadcast_in_dim %c_2, dims = [] : (tensor<i32>) -> tensor<1x1xi32>
    %7 = stablehlo.compare GE, %5, %6, SIGNED : (tensor<1x1xi32>, tensor<1x1xi32>) -> tensor<1x1xi1>
    %8 = stablehlo.broadcast_in_dim %c_1, dims = [1] : (tensor<1xi32>) -> tensor<1x1xi32>
    %9 = stablehlo.compare LE, %5, %8, SIGNED : (tensor<1x1xi32>, tensor<1x1xi32>) -> tensor<1x1xi1>
    %10 = stablehlo.and %7, %9 : tensor<1x1xi1>
    %c_3 = stablehlo.constant dense<true> : tensor<i1>
    %11 = stablehlo.reduce(%10 init: %c_3) applies stablehlo.and across dimensions = [1] : (tensor<1x1xi1>, tensor<i1>) -> tensor<1xi1>
    %12 = "stablehlo.gather"(%arg0, %5) <{dimension_numbers = #stablehlo.gather<offset_dims = [1], collapsed_slice_dims = [0], start_index_map = [0], index_vector_dim = 1>, indices_are_sorted = false, slice_sizes = array<i64: 1, 10>}> : (tensor<10x10xf64>, tensor<1x1xi32>) -> tensor<1x10xf64>
    %13 = stablehlo.broadcast_in_dim %11, dims = [0] : (tensor<1xi1>) -> tensor<1x10xi1>
    %cst = stablehlo.constant dense<0x7FF8000000000000> : tensor<f64>
    %14 = stablehlo.broadcast_in_dim %cst, dims = [] : (tensor<f64>) -> tensor<1x10xf64>
    %15 = stablehlo.select %13, %12, %14 : tensor<1x10xi1>, tensor<1x10xf64>
    return %15 : tensor<1x10xf64>
  }
  func.func private @_where_93(%arg0: tensor<10xi1>, %arg1: tensor<10xf64>, %arg2: tensor<i64>) -> tensor<10xf64> {
    %0 = stablehlo.convert %arg2 : (tensor<i64>) -> tensor<f64>
    %1 = stablehlo.broadcast_in_dim %0, dims = [] : (tensor<f64>) -> tensor<10xf64>
    %2 = stablehlo.select %arg0, %arg1, %1 : tensor<10xi1>, tensor<10xf64>
    return %2 : tensor<10xf64>
  }
  func.func private @_where_94(%arg0: tensor<128x1x1xi1>, %arg1: tensor<1x6xf64>, %arg2: tensor<128x1x6xf64>) -> tensor<128x1x6xf64> {
    %0 = stablehlo.broadcast_in_dim %arg0, dims = [0, 1, 2] : (tensor<128x1x1xi1>) -> tensor<128x1x6xi1>
    %1 = stablehlo.broadcast_in_dim %arg1, dims = [1, 2] : (tensor<1x6xf64>) -> tensor<128x1x6xf64>
    %2 = stablehlo.select %0, %1, %arg2 : tensor<128x1x6xi1>, tensor<128x1x6xf64>
    return %2 : tensor<128x1x6xf64>
  }
}
